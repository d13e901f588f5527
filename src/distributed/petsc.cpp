#include "distributed/petsc.hpp"

#include <array>

#include "core/fail.hpp"

namespace orthant::distributed {
namespace {

thread_local std::array<char, 512> last_message{};

PetscErrorCode keep_message(MPI_Comm /*communicator*/, int /*line*/, const char* /*function*/, const char* /*file*/,
                            PetscErrorCode code, PetscErrorType type, const char* message, void* /*context*/) {
  if (type == PETSC_ERROR_INITIAL && message != nullptr)
    last_message[std::string_view(message).copy(last_message.data(), last_message.size() - 1)] = '\0';
  return code;
}

ErrorCode code_for(PetscErrorCode code) {
  switch (code) {
    case PETSC_ERR_MEM: return ErrorCode::out_of_memory;
    case PETSC_ERR_SUP: return ErrorCode::unsupported;
    case PETSC_ERR_MAT_LU_ZRPVT: return ErrorCode::singular;
    case PETSC_ERR_ARG_UNKNOWN_TYPE:
    case PETSC_ERR_ARG_WRONG:
    case PETSC_ERR_ARG_OUTOFRANGE:
    case PETSC_ERR_ARG_INCOMP:
    case PETSC_ERR_USER: return ErrorCode::invalid_argument;
    default: return ErrorCode::internal;
  }
}

/// The same array if its integers are PETSc's, and otherwise a copy in `storage`.
template <class Integer>
const PetscInt* as_petsc_integers(BasicVectorView<const Integer> values, BasicVector<PetscInt>& storage) {
  if constexpr (std::same_as<Integer, PetscInt>) {
    return values.data();
  } else {
    storage = BasicVector<PetscInt>::uninitialized(values.size());
    std::transform(values.begin(), values.end(), storage.begin(),
                   [](Integer value) { return static_cast<PetscInt>(value); });
    return storage.data();
  }
}

}  // namespace

void check_petsc(PetscErrorCode code) {
  if (code != 0) fail(code_for(code), "PETSc: {}", last_message.data());
}

PetscSession::PetscSession(Ranks& ranks) : has_started_petsc_(PetscInitializeCalled == PETSC_FALSE) {
  ranks.roll_call();
  if (has_started_petsc_) {
    PETSC_COMM_WORLD = ranks.communicator();
    for (const char* flag : {"-no_signal_handler", "-skip_petscrc"})
      check_petsc(PetscOptionsSetValue(nullptr, flag, nullptr));
    check_petsc(PetscInitializeNoArguments());
    check_petsc(PetscOptionsClear(nullptr));  // of PETSC_OPTIONS, which could make it print at the end
  }
  check_petsc(PetscPushErrorHandler(keep_message, nullptr));
  check_petsc(PetscOptionsCreate(&options_));
  check_petsc(PetscOptionsPush(options_));
}

PetscSession::~PetscSession() {
  PetscOptionsPop();
  PetscOptionsDestroy(&options_);
  PetscPopErrorHandler();
  if (!has_started_petsc_) return;
  PetscFinalize();
  PETSC_COMM_WORLD = MPI_COMM_NULL;
}

void PetscSession::set_options(const std::string& defaults, const std::string& chosen) {
  check_petsc(PetscOptionsClear(options_));
  check_petsc(PetscOptionsInsertString(options_, defaults.c_str()));
  check_petsc(PetscOptionsInsertString(options_, chosen.c_str()));
}

std::vector<std::string> PetscSession::unused_among(const std::string& chosen) const {
  PetscInt count = 0;
  char** names = nullptr;
  char** values = nullptr;
  check_petsc(PetscOptionsLeftGet(options_, &count, &names, &values));
  std::vector<std::string> unused(names, names + count);
  check_petsc(PetscOptionsLeftRestore(options_, &count, &names, &values));
  std::erase_if(unused, [&](const std::string& name) { return chosen.find(name) == std::string::npos; });
  return unused;
}

void PetscMatrix::assemble(const SparseMatrix& own_rows, Index size, Index block_size) {
  if (own_rows.nonzeros() > std::numeric_limits<PetscInt>::max())
    fail(ErrorCode::too_large, "A has {} entries on one rank, but PETSc takes {}; use more ranks", own_rows.nonzeros(),
         std::numeric_limits<PetscInt>::max());
  own_rows_ = own_rows.rows();
  BasicVector<PetscInt> offset_storage;
  BasicVector<PetscInt> column_storage;
  const PetscInt* offsets = as_petsc_integers(own_rows.row_offsets(), offset_storage);
  const PetscInt* columns = as_petsc_integers(own_rows.column_indices(), column_storage);
  const auto own = static_cast<PetscInt>(own_rows_);
  const auto all = static_cast<PetscInt>(size);
  ranks_.roll_call();
  check_petsc(MatCreate(ranks_.communicator(), matrix_.place()));
  check_petsc(MatSetSizes(matrix_, own, own, all, all));
  check_petsc(MatSetBlockSize(matrix_, static_cast<PetscInt>(block_size)));
  check_petsc(MatSetType(matrix_, MATMPIAIJ));
  check_petsc(MatMPIAIJSetPreallocationCSR(matrix_, offsets, columns, own_rows.values().data()));
  for (Vec* vector : {input_.place(), output_.place()})
    check_petsc(VecCreateMPIWithArray(ranks_.communicator(), 1, own, all, nullptr, vector));
}

void PetscMatrix::with_vectors(ConstVectorView x, VectorView y, FunctionRef<PetscErrorCode(Vec, Vec)> work) const {
  ranks_.roll_call();
  VecPlaceArray(input_, x.data());
  VecPlaceArray(output_, y.data());
  const PetscErrorCode code = work(input_, output_);
  VecResetArray(input_);
  VecResetArray(output_);
  check_petsc(code);
}

LinearOperator PetscMatrix::as_operator() const {
  return {own_rows_, own_rows_, [this](ConstVectorView x, VectorView y) {
            with_vectors(x, y, [this](Vec input, Vec output) { return MatMult(matrix_, input, output); });
          }};
}

}  // namespace orthant::distributed
