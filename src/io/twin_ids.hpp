// Noticing that one user or item may have been spelt in two ways.
#pragma once

#include <string>
#include <vector>

namespace orthant {

/// Warns of the first two ids that differ only in letter case, accents, spacing, marks at their ends or leading zeros.
/// `what` is their name in the plural.
void note_twins(const std::vector<std::string>& ids, const char* what, std::vector<std::string>& warnings);

}  // namespace orthant
