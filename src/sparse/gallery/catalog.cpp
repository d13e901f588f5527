#include "sparse/gallery/catalog.hpp"

#include <cmath>
#include <numeric>

#include "core/fail.hpp"
#include "core/memory.hpp"
#include "core/random.hpp"
#include "orthant/sparse/ordering.hpp"
#include "sparse/gallery/problems.hpp"

namespace orthant::gallery {
namespace {

/// With the load of a unit source, scaled by h^2 as the matrix is.
Problem on_grid(SparseMatrix A, Index size) {
  const double spacing = 1 / static_cast<double>(size + 1);
  const Index unknowns = A.rows();
  return {.A = std::move(A), .b = Vector(unknowns, spacing * spacing)};
}

template <SparseMatrix (*Stencil)(Index)>
Problem stencil(const Specification& given) {
  return on_grid(Stencil(given.size), given.size);
}

template <SparseMatrix (*Stencil)(Index, double), const double& Default>
Problem stencil(const Specification& given) {
  return on_grid(Stencil(given.size, given.parameter.value_or(Default)), given.size);
}

/// What a size leads to: at most `unknowns` (size + 1)^dimensions unknowns, which take `bytes` each at the peak.
struct Growth {
  Index least_size;
  double unknowns;
  double bytes;
};

struct Exhibit {
  std::string_view name;
  Problem (*make)(const Specification&);
  int dimensions;
  std::string_view parameter;  ///< Empty if there is none.
  Extras extras;
  std::optional<Growth> growth{};  ///< Empty for the stencils, which check their own arguments.
};

constexpr Extras no_extras{};
constexpr Extras only_modes{.modes = true};
constexpr Extras mass_and_modes{.mass = true, .modes = true};

constexpr auto exhibits = std::to_array<Exhibit>({
    {"poisson1d", stencil<poisson1d>, 1, "", only_modes},
    {"poisson2d", stencil<poisson2d>, 2, "", only_modes},
    {"poisson3d", stencil<poisson3d>, 3, "", only_modes},
    {"anisotropic2d", stencil<anisotropic2d, default_ratio>, 2, "ratio", only_modes},
    {"anisotropic3d", stencil<anisotropic3d, default_ratio>, 3, "ratio", only_modes},
    {"jumping2d", stencil<jumping2d, default_contrast>, 2, "contrast", only_modes},
    {"jumping3d", stencil<jumping3d, default_contrast>, 3, "contrast", only_modes},
    {"convection2d", stencil<convection2d, default_velocity>, 2, "velocity", only_modes},
    {"convection3d", stencil<convection3d, default_velocity>, 3, "velocity", only_modes},
    {"elasticity_bricks", elasticity_bricks, 3, "contrast", mass_and_modes, Growth{1, 3, 1500}},
    {"elasticity_tetrahedra", elasticity_tetrahedra, 3, "contrast", mass_and_modes, Growth{1, 3, 900}},
    {"plate", plate, 2, "thickness", mass_and_modes, Growth{1, 36, 1200}},
    {"mesh2d", poisson_on_mesh, 2, "", mass_and_modes, Growth{2, 1, 400}},
    {"mesh3d", poisson_on_mesh, 3, "", mass_and_modes, Growth{2, 1, 900}},
    {"rotated2d", rotated_anisotropy, 2, "ratio", mass_and_modes, Growth{2, 1, 400}},
    {"neumann2d", neumann, 2, "", mass_and_modes, Growth{1, 1, 400}},
    {"neumann3d", neumann, 3, "", mass_and_modes, Growth{1, 1, 900}},
    {"helmholtz2d", helmholtz, 2, "wavenumber", mass_and_modes, Growth{2, 1, 400}},
    {"helmholtz3d", helmholtz, 3, "wavenumber", mass_and_modes, Growth{2, 1, 900}},
    {"wind2d", convection_diffusion, 2, "diffusion", only_modes, Growth{2, 1, 300}},
    {"wind3d", convection_diffusion, 3, "diffusion", only_modes, Growth{2, 1, 800}},
    {"stokes2d", stokes, 2, "", no_extras, Growth{2, 9, 500}},
    {"stokes3d", stokes, 3, "", no_extras, Growth{2, 25, 900}},
    {"oseen2d", oseen, 2, "Reynolds number", no_extras, Growth{2, 9, 500}},
    {"circuit", circuit, 1, "", no_extras, Growth{1, 1.01, 300}},
    {"power_law", power_law, 1, "", only_modes, Growth{2, 1, 300}},
});

const Exhibit& exhibit_named(std::string_view name) {
  for (const Exhibit& exhibit : exhibits) {
    if (exhibit.name == name) return exhibit;
  }
  fail(ErrorCode::invalid_argument, "the gallery has no matrix '{}'; it has {}", name, joined(names()));
}

void require_extra(const Exhibit& exhibit, bool Extras::* extra, std::string_view what) {
  if (exhibit.extras.*extra) return;
  std::vector<std::string_view> others;
  for (const Exhibit& other : exhibits) {
    if (other.extras.*extra) others.push_back(other.name);
  }
  fail(ErrorCode::invalid_argument, "{} has no {}; these have one: {}", exhibit.name, what, joined(others));
}

void check_arguments(const Exhibit& exhibit, Index size, std::optional<double> parameter) {
  if (parameter && exhibit.parameter.empty()) fail(ErrorCode::invalid_argument, "{} takes no parameter", exhibit.name);
  if (!exhibit.growth) return;
  if (parameter && !(*parameter > 0 && std::isfinite(*parameter))) {
    fail(ErrorCode::invalid_argument, "{} is {}, but must be positive and finite", exhibit.parameter, *parameter);
  }
  const Growth& growth = *exhibit.growth;
  if (size < growth.least_size) {
    fail(ErrorCode::invalid_argument, "size is {}, but must be at least {} for {}", size, growth.least_size,
         exhibit.name);
  }
  const double unknowns = growth.unknowns * std::pow(static_cast<double>(size) + 1, exhibit.dimensions);
  if (unknowns > max_sparse_dimension) {
    fail(ErrorCode::too_large, "size {} gives about {:.3g} unknowns, but a sparse matrix has at most {} rows", size,
         unknowns, max_sparse_dimension);
  }
  require_memory("the problem", unknowns * growth.bytes);
}

bool has_overflowed(const Problem& made) {
  const auto is_finite = [](ConstVectorView x) {
    return std::all_of(x.begin(), x.end(), [](double entry) { return std::isfinite(entry); });
  };
  return !(is_finite(made.A.values()) && is_finite(made.b) && is_finite(made.mass.values()));
}

void shuffle_nodes(Problem& made) {
  constexpr std::uint64_t seed = 1;
  const Index block = made.block_size;
  std::vector<Index> nodes(static_cast<std::size_t>(made.A.rows() / block));
  std::iota(nodes.begin(), nodes.end(), 0);
  Random(seed).shuffle(nodes);
  IndexVector order(made.A.rows());
  for (Index i = 0; i < order.size(); ++i) order[i] = block * nodes[static_cast<std::size_t>(i / block)] + i % block;

  const auto reorder = [&](VectorView x) {
    const Vector before{ConstVectorView(x)};
    for (Index i = 0; i < x.size(); ++i) x[i] = before[order[i]];
  };
  made.A = permute(made.A, order, order);
  if (made.mass.rows() > 0) made.mass = permute(made.mass, order, order);
  reorder(made.b);
  for (Index j = 0; j < made.modes.cols(); ++j) reorder(made.modes.column(j));
}

}  // namespace

Problem make_problem(std::string_view name, Index size, const ProblemOptions& options, Extras wanted) {
  const Exhibit& exhibit = exhibit_named(name);
  if (wanted.mass) require_extra(exhibit, &Extras::mass, "mass matrix");
  if (wanted.modes) require_extra(exhibit, &Extras::modes, "near null space");
  check_arguments(exhibit, size, options.parameter);
  Problem made = exhibit.make(
      {.dimensions = exhibit.dimensions, .size = size, .parameter = options.parameter, .with_mass = wanted.mass});
  if (exhibit.growth && options.parameter && has_overflowed(made)) {
    fail(ErrorCode::non_finite, "{} is {}, at which the entries overflow", exhibit.parameter, *options.parameter);
  }
  // A solid brings its rigid motions. For one unknown at a node, the mode is the constant.
  if (wanted.modes && made.block_size == 1) made.modes = Matrix(made.A.rows(), 1, 1.0);
  if (options.shuffle) shuffle_nodes(made);
  return made;
}

std::vector<std::string_view> names() {
  std::vector<std::string_view> list(exhibits.size());
  std::transform(exhibits.begin(), exhibits.end(), list.begin(), [](const Exhibit& exhibit) { return exhibit.name; });
  return list;
}

Problem problem(std::string_view name, Index size, const ProblemOptions& options) {
  return make_problem(name, size, options, exhibit_named(name).extras);
}

SparseMatrix generate(std::string_view name, Index size, std::optional<double> parameter) {
  return make_problem(name, size, {.parameter = parameter}, no_extras).A;
}

}  // namespace orthant::gallery

namespace orthant {

template <>
const Table<gallery::ProblemOptions>& table_of() {
  using Options = gallery::ProblemOptions;
  static const Table<Options> table(
      "gallery options",
      {field<&Options::parameter>("parameter",
                                  "the ratio, contrast, velocity, thickness, wavenumber, diffusion or Reynolds number"),
       field<&Options::shuffle>("shuffle", "renumber the nodes in a fixed pseudo-random order")});
  return table;
}

}  // namespace orthant
