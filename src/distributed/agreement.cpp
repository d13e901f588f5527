#include "distributed/agreement.hpp"

#include <cstdlib>

#include "core/fail.hpp"
#include "core/iteration_loop.hpp"
#include "orthant/core/threads.hpp"

namespace orthant::distributed {
namespace {

double fingerprint(const Value& value) {
  const auto* list = std::get_if<Vector>(&value);
  const std::string text = list != nullptr ? std::string(reinterpret_cast<const char*>(list->begin()),
                                                         reinterpret_cast<const char*>(list->end()))
                                           : to_text(value);
  return static_cast<double>(std::hash<std::string>()(text) % (1U << 31U));
}

}  // namespace

void require_same(Team team, const Record& own) {
  if (team.is_alone()) return;
  Vector prints(std::ssize(own));
  std::transform(own.begin(), own.end(), prints.begin(), [](const auto& setting) {
    return setting.first == "threads" || setting.first == "time_limit" ? 0 : fingerprint(setting.second);
  });
  // A difference turns into NaN, which no later comparison removes.
  team.fold(prints, [](VectorView earlier, ConstVectorView later) {
    for (Index k = 0; k < later.size(); ++k) earlier[k] = earlier[k] == later[k] ? later[k] : std::nan("");
  });
  for (Index k = 0; k < prints.size(); ++k) {
    if (std::isnan(prints[k]))
      fail(ErrorCode::invalid_argument, "{} is not the same on every rank", own[static_cast<std::size_t>(k)].first);
  }
}

Record settings_of(const FieldTable& table, const Record& given) {
  Record all;
  for (const Field& row : table.fields()) {
    const auto found =
        std::find_if(given.begin(), given.end(), [&](const auto& setting) { return setting.first == row.name; });
    all.emplace_back(row.name, found != given.end() ? found->second : Value());
  }
  return all;
}

int agreed_threads(const Ranks& ranks, int asked_for) {
  const int most = std::getenv("OMP_NUM_THREADS") != nullptr ? thread_count() : ranks.fair_threads();
  return static_cast<int>(ranks.team().min(asked_for > 0 ? asked_for : std::min(thread_count(), most)));
}

SharedLimits::SharedLimits(Team team, Monitor monitor, double time_limit)
    : team_(team),
      own_monitor_(std::move(monitor)),
      time_limit_(time_limit),
      set_up_(
          {.time_limit = time_limit,
           .monitor = [this](const Progress& now) { return is_told_to_stop(now) ? Action::stop : Action::proceed; }},
          clock_) {}

bool SharedLimits::is_told_to_stop(const Progress& progress) {
  try {
    return failure_ != nullptr || is_stop_pending_ || (own_monitor_ && own_monitor_(progress) == Action::stop);
  } catch (...) {
    failure_ = std::current_exception();
    return true;
  }
}

Monitor SharedLimits::monitor() {
  if (!team_.any(own_monitor_ || time_limit_ < infinity)) return {};
  return [this](const Progress& progress) {
    const bool stops = is_told_to_stop(progress);
    // Each rank makes interim calls by its own clock, so a vote has to wait for the end of the iteration.
    is_stop_pending_ = progress.is_interim && stops;
    if (progress.is_interim) return Action::proceed;
    std::array votes{stops ? 1.0 : 0.0, clock_.seconds() >= time_limit_ ? 1.0 : 0.0};
    team_.add_up(votes);
    has_run_out_ = votes[0] == 0 && votes[1] > 0;
    return votes[0] + votes[1] > 0 ? Action::stop : Action::proceed;
  };
}

bool SharedLimits::allow(const char* name, const Workload& own) {
  const bool objects = set_up_.interruptibly([&] { require_time_for(name, own); }).has_value();
  if (!team_.any(objects)) return true;
  const bool is_first_to_object = team_.min(objects ? team_.rank() : team_.size()) == team_.rank();
  Report reason;
  reason.status = Status::time_limit;
  if (is_first_to_object) set_up_.report_interruption(reason);
  if (team_.any(reason.status == Status::stopped)) reason.status = Status::stopped;
  reason.warnings = team_.gather(std::move(reason.warnings));
  refusal_ = std::move(reason);
  return false;
}

void SharedLimits::conclude(Report& report) const {
  if (failure_) std::rethrow_exception(failure_);
  if (refusal_ && !report.converged()) {
    report.status = refusal_->status;
    report.warnings.insert(report.warnings.end(), refusal_->warnings.begin(), refusal_->warnings.end());
  }
  if (report.status == Status::stopped && has_run_out_) {
    std::erase(report.warnings, usual_cause(Status::stopped));
    report.status = Status::time_limit;
  }
  report.seconds = team_.max(clock_.seconds());
  explain(report);
}

}  // namespace orthant::distributed
