// Scratch folders, and the public collections of test data.
#pragma once

#include <string>
#include <string_view>

namespace orthant::testing {

/// A new folder that is removed with all its content at the end of the scope.
class ScratchFolder {
 public:
  ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder();

  [[nodiscard]] std::string path(const std::string& name = "") const { return root_ + "/" + name; }
  /// Writes a file, with any folders that its name needs, and returns its path.
  std::string write(const std::string& name, std::string_view content) const;

 private:
  std::string root_;
};

std::string read_file(const std::string& path);

/// The path of a file under tests/samples.
std::string sample_path(const std::string& name);

/// The path of a file under tests/cases, which holds hard problems.
inline std::string case_path(const std::string& name) { return sample_path("../cases/" + name); }

/// For `TEST_CASE("..." * doctest::skip(no_data()))`: whether ORTHANT_DATA_DIR is unset.
bool no_data();
/// The path of a file under ORTHANT_DATA_DIR, such as "matrices/nos7.mtx.gz".
std::string data_path(const std::string& name);

}  // namespace orthant::testing
