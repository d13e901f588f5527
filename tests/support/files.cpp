#include "support/files.hpp"

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <stdexcept>

namespace orthant::testing {

ScratchFolder::ScratchFolder() : root_((std::filesystem::temp_directory_path() / "orthant-test-XXXXXX").string()) {
  if (mkdtemp(root_.data()) == nullptr) throw std::runtime_error("cannot create " + root_);
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(root_, ignored);
}

std::string ScratchFolder::write(const std::string& name, std::string_view content) const {
  std::filesystem::create_directories(std::filesystem::path(path(name)).parent_path());
  std::ofstream(path(name), std::ios::binary) << content;
  return path(name);
}

std::string read_file(const std::string& path) {
  const std::ifstream file(path, std::ios::binary);
  if (!file) throw std::runtime_error("cannot read " + path);
  std::ostringstream content;
  content << file.rdbuf();
  return content.str();
}

std::string sample_path(const std::string& name) { return ORTHANT_SAMPLES "/" + name; }

bool no_data() { return data_path("") == "/"; }

std::string data_path(const std::string& name) {
  const char* folder = std::getenv("ORTHANT_DATA_DIR");
  return std::string(folder == nullptr ? "" : folder) + "/" + name;
}

}  // namespace orthant::testing
