#include "catalog.hpp"

#include "conic/tables.hpp"
#include "constrained/tables.hpp"
#include "decompositions.hpp"
#include "factorization.hpp"
#include "io/tables.hpp"
#include "iterative/tables.hpp"
#include "linear/tables.hpp"
#include "models/tables.hpp"
#include "nonsmooth/tables.hpp"
#include "proximal.hpp"
#include "smooth/tables.hpp"
#include "sparse/gallery/catalog.hpp"
#include "sparse/tables.hpp"

namespace orthant::capi {

std::vector<const FieldTable*> option_tables() {
  return {&table_of<SolveOptions>(),        &table_of<PreconditionerOptions>(),
          &table_of<LeastSquaresOptions>(), &table_of<KktOptions>(),
          &table_of<EigsOptions>(),         &table_of<TruncatedSvdOptions>(),
          &table_of<FactorizeOptions>(),    &table_of<DecompositionOptions>(),
          &table_of<MinimizeOptions>(),     &table_of<ResidualOptions>(),
          &table_of<CenteringOptions>(),    &table_of<FiniteSumOptions>(),
          &table_of<ScalarOptions>(),       &table_of<RootOptions>(),
          &table_of<QpOptions>(),           &table_of<SdpOptions>(),
          &table_of<MpsOptions>(),          &table_of<ProximalParameters>(),
          &table_of<CompositeOptions>(),    &table_of<SplitOptions>(),
          &table_of<ConvexOptions>(),       &table_of<ConstrainedOptions>(),
          &table_of<SetOptions>(),          &table_of<DualOptions>(),
          &table_of<FitOptions>(),          &table_of<PathOptions>(),
          &table_of<PcaOptions>(),          &table_of<NmfOptions>(),
          &table_of<RobustPcaOptions>(),    &table_of<CompletionOptions>(),
          &table_of<RecommenderOptions>(),  &table_of<KmeansOptions>(),
          &table_of<HierarchicalOptions>(), &table_of<CutOptions>(),
          &table_of<DatasetOptions>(), &table_of<gallery::ProblemOptions>()};
}

std::vector<const FieldTable*> report_tables() {
  return {&table_of<SolveReport>(),    &table_of<LeastSquaresReport>(), &table_of<SpectralReport>(),
          &table_of<FactorCost>(),     &table_of<MinimizeReport>(),     &table_of<DerivativeCheck>(),
          &table_of<ResidualReport>(), &table_of<ScalarReport>(),       &table_of<QpReport>(),
          &table_of<SdpReport>(),      &table_of<CompositeReport>(),    &table_of<SplitReport>(),
          &table_of<ConvexReport>(),   &table_of<ConstrainedReport>(),  &table_of<DualReport>(),
          &table_of<KktCheck>(),       &table_of<KktResiduals>(),       &table_of<Multipliers>(),
          &table_of<SetReport>(),      &table_of<FitReport>(),          &table_of<CrossValidation>(),
          &table_of<Score>(),          &table_of<PcaReport>(),          &table_of<NmfReport>(),
          &table_of<LowRankReport>(),  &table_of<RecommenderReport>(),  &table_of<KmeansReport>(),
          &table_of<SystemInfo>()};
}

}  // namespace orthant::capi
