#include <filesystem>
#include <fstream>
#include <nlohmann/json.hpp>

#include "orthant/io/model_file.hpp"
#include "support/check.hpp"
#include "support/files.hpp"

TEST_CASE("a released model file opens whole: every member is written again with its value") {
  const orthant::testing::ScratchFolder scratch;
  int files = 0;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(ORTHANT_RELEASES)) {
    if (entry.path().parent_path().filename() != "models") continue;
    ++files;
    orthant::write_model(scratch.path("again.json"), orthant::read_any_model(entry.path()));
    const auto released = nlohmann::json::parse(std::ifstream(entry.path()));
    const auto again = nlohmann::json::parse(std::ifstream(scratch.path("again.json")));
    for (const auto& member : released.items()) {
      INFO(entry.path().string(), ": ", member.key());
      if (member.key() != "version") CHECK(again.at(member.key()).dump() == member.value().dump());
    }
  }
  CHECK(files >= 16);
}
