#include "core/team.hpp"

#include <numeric>

#include "core/parallel.hpp"
#include "core/scalar.hpp"

namespace orthant {

double Team::max(double own) const {
  if (is_alone()) return own;
  if (std::isnan(own)) own = infinity;
  channel_->combine({&own, 1}, Combination::maximum);
  return own;
}

double Team::norm2(double own) const {
  if (is_alone()) return own;
  const double largest = max(own);
  return largest == 0 || largest == infinity ? largest : largest * std::sqrt(sum(std::pow(own / largest, 2)));
}

Vector Team::gather(double own) const {
  Vector all(size_);
  all[rank_] = own;
  add_up(all);
  return all;
}

std::vector<std::string> Team::gather(std::vector<std::string> own) const {
  if (is_alone()) return own;
  std::string bytes;
  for (const std::string& text : own) bytes.append(text).push_back('\0');
  Vector codes(count(std::ssize(bytes)));
  std::copy(bytes.begin(), bytes.end(), codes.begin() + place_of(std::ssize(bytes)).first);
  add_up(codes);
  std::vector<std::string> all(1);
  for (const double code : codes) code == 0 ? void(all.emplace_back()) : all.back().push_back(static_cast<char>(code));
  all.pop_back();
  return all;
}

RowRange Team::place_of(Index own_rows) const {
  if (is_alone()) return {0, own_rows};
  const Vector rows = gather(static_cast<double>(own_rows));
  return {static_cast<Index>(std::reduce(rows.begin(), rows.begin() + rank_)), own_rows};
}

RowRange Team::share_of(Index rows) const {
  const Index first = part_begin(rows, rank_, size_);
  return {first, part_begin(rows, rank_ + 1, size_) - first};
}

}  // namespace orthant
