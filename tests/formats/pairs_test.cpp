// Pairs of neighbouring files that a reader once told apart, through the tool.

#include "cli/tool.hpp"

namespace nodeveil::test {
namespace {

/// The file spells each byte as one Latin-1 character, which JSON gives in UTF-8.
std::string bytes_of(const std::string& text) {
  std::string bytes;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const bool is_high = (text[at] & 0x80) != 0;
    bytes += is_high ? static_cast<char>(text[at] << 6 | (text[at + 1] & 0x3F)) : text[at];
    at += is_high ? 1 : 0;
  }
  return bytes;
}

TEST_F(Tool, NoPairOfNeighboursIsMisread) {
  int compared = 0;
  for (const auto& pair : nlohmann::json::parse(contents(TEST_DATA_DIR "/pairs.json"))) {
    std::vector<std::vector<int>> counts;
    for (const int side : {0, 1}) {
      std::string command = "estimate --cap 1 --epsilon 1e9 --json " +
                            scratch.write(pair["file"], bytes_of(pair["graphs"][side])) + " " +
                            pair["options"].get<std::string>();
      if (!pair["rosters"].is_null())
        command += " --groups " + scratch.write("roster.csv", bytes_of(pair["rosters"][side]));
      if (const int status = run(command); status != 0) {
        EXPECT_EQ(status, 2) << pair["name"] << err;
        continue;
      }
      const auto release = nlohmann::json::parse(out);
      counts.push_back({release["edges"]});
      for (const auto& cell : release.value("cells", nlohmann::json::array()))
        counts.back().push_back(cell["edges"]);
    }
    if (counts.size() < 2) continue;
    ++compared;
    for (std::size_t at = 0; at < counts[0].size(); ++at)
      EXPECT_LE(std::abs(counts[0][at] - counts[1].at(at)), 1) << pair["name"];
  }
  EXPECT_GE(compared, 10);
}

}  // namespace
}  // namespace nodeveil::test
