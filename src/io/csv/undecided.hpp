// Settling the columns that the first rows left undecided, once the whole file has been read.
#pragma once

#include <set>

#include "io/csv/roles.hpp"

namespace orthant::csv {

/// Removes the undecided features that turned out to hold text or nothing. One that holds numbers has missing values,
/// and is refused unless they are allowed. `with_text` lists the columns in which this member of the team found text.
void leave_out_late_text(const LineReader& reader, const Layout& layout, std::span<const Role> roles,
                         const std::set<Index>& with_text, bool allows_missing, Dataset& data);

/// If every label is a number, y becomes those numbers. Says whether it did.
bool turn_labels_into_numbers(Dataset& data);

}  // namespace orthant::csv
