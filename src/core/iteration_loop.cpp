#include "core/iteration_loop.hpp"

#include "core/checkpoint.hpp"
#include "core/format.hpp"

namespace orthant {
namespace {

// Together these keep the wait for a limit near one second.
/// What a step in progress is given after a limit. A small problem is thus never broken off, whatever its limit.
constexpr double grace_seconds = 0.25;
/// The longest that a monitor goes without a call.
constexpr double longest_silence = 0.5;
/// Work that cannot be interrupted may be forecast to overrun by this much, or by this share of the limit.
constexpr double allowed_overrun = 0.75;
constexpr double allowed_overrun_share = 0.075;

constexpr double no_news = std::numeric_limits<double>::quiet_NaN();

}  // namespace

void IterationLoop::record(double measure, ConstVectorView x, std::optional<double> objective) {
  ++iterations_;
  if (!has_limits()) return checkpoint();  // of the solve that this one serves
  if (!is_watched()) return;
  if (thread_state().interruptible == this) remember_point(x);
  const bool stops = is_told_to_stop({.iteration = iterations_, .measure = measure, .x = x, .objective = objective});
  stopped_at_ = stops ? std::min(stopped_at_, last_call_) : infinity;
}

void IterationLoop::remember_point(ConstVectorView x) {
  if (point_.size() != x.size()) point_ = Vector::uninitialized(x.size());
  std::copy(x.begin(), x.end(), point_.begin());
}

bool IterationLoop::is_told_to_stop(Progress progress) {
  progress.seconds = clock_.seconds();
  const CallbackScope outside;
  const Action action = controls_.monitor(progress);
  last_call_ = clock_.seconds();
  return action == Action::stop;
}

bool IterationLoop::must_break_off() {
  if (interruption_ || !has_limits()) return interruption_.has_value();
  const double now = clock_.seconds();
  if (now >= std::min(stopped_at_, controls_.time_limit) + grace_seconds) {
    interruption_ = stopped_at_ < infinity ? Status::stopped : Status::time_limit;
  } else if (is_watched() && stopped_at_ == infinity && now >= last_call_ + longest_silence &&
             is_told_to_stop({.iteration = iterations_,
                              .measure = no_news,
                              .x = point_,
                              .objective = no_news,
                              .is_interim = true})) {
    interruption_ = Status::stopped;
  }
  return interruption_.has_value();
}

double IterationLoop::seconds_available() const {
  const double limit = controls_.time_limit;
  return limit + std::max(allowed_overrun, allowed_overrun_share * limit) - clock_.seconds();
}

void IterationLoop::decline(const char* name, double forecast_seconds) {
  interruption_ = Status::time_limit;
  refusal_ =
      fmt::format("{} cannot be interrupted and would take about {:.2g} s, so it was not begun; raise time_limit", name,
                  forecast_seconds);
}

std::optional<Status> IterationLoop::interruptibly(FunctionRef<void()> work, ConstVectorView start) {
  IterationLoop*& active = thread_state().interruptible;
  if (!has_limits()) {
    work();
    return std::nullopt;
  }
  if (is_watched() && !start.empty()) remember_point(start);
  struct Restorer {
    IterationLoop*& place;
    IterationLoop* outer;
    ~Restorer() { place = outer; }
  };
  const Restorer restorer{active, std::exchange(active, this)};
  try {
    work();
    return std::nullopt;
  } catch (const Interruption&) {
    return interruption_;
  }
}

Ending IterationLoop::run(FunctionRef<Ending()> method, ConstVectorView start) {
  try {
    Ending ending{};
    const std::optional<Status> interruption = interruptibly([&] { ending = method(); }, start);
    return interruption ? Ending{*interruption} : ending;
  } catch (const Error& error) {
    if (error.code() != ErrorCode::callback) throw;
    return {Status::callback_failed, "a callback returned an error; mend its cause, and run again from this point"};
  }
}

Monitor IterationLoop::for_inner_method(Monitor after_step) {
  return [this, after_step = std::move(after_step)](const Progress& progress) {
    const bool stops = !progress.is_interim && after_step(progress) == Action::stop;
    return stops || must_break_off() ? Action::stop : Action::proceed;
  };
}

void IterationLoop::report_interruption(Report& report) const {
  report.status = interruption_.value_or(report.status);
  if (!refusal_.empty()) report.warnings.push_back(refusal_);
}

const char* usual_cause(Status status) {
  switch (status) {
    case Status::converged: return "";
    case Status::iteration_limit:
      return "max_iterations ran out before the answer passed its check; raise it, loosen tolerance, or take another "
             "method";
    case Status::time_limit:
      return "time_limit ran out before the answer passed its check; raise it, or loosen tolerance";
    case Status::stopped:
      return "the solve was asked to stop before the answer passed its check; run it again from this point";
    case Status::stalled: return "the method makes no more progress; rescale the problem, or take another method";
    case Status::line_search_failed: return "no step makes progress; check the derivatives, or loosen tolerance";
    case Status::non_finite: return "NaN or Inf arose; rescale the data, or start nearer to the answer";
    case Status::inaccurate:
      return "rounding errors keep the answer from passing its check; rescale the data, or loosen tolerance";
    case Status::primal_infeasible:
      return "no point satisfies the constraints; look for two that contradict each other";
    case Status::dual_infeasible: return "the objective is unbounded; look for a missing bound or a wrong sign";
    case Status::callback_failed: return "a callback returned an error; mend its cause, and run again from this point";
  }
  return "";
}

void explain(Report& report) {
  if (!report.converged() && report.warnings.empty()) report.warnings.emplace_back(usual_cause(report.status));
}

void conclude(Report& report, Ending ending, const IterationLoop& loop) {
  report.status = ending.status;
  if (!ending.reason.empty()) report.warnings.emplace_back(ending.reason);
  if (is_interruption(ending.status)) loop.report_interruption(report);
  explain(report);
  report.iterations = loop.iterations();
  report.seconds = loop.seconds();
}

}  // namespace orthant
