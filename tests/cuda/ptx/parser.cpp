#include <map>
#include <sstream>
#include <stdexcept>

#include "program.hpp"

namespace nodeveil::ptx {
namespace {

std::vector<std::string> split(std::string text, std::string_view marks) {
  for (char& letter : text) letter = marks.find(letter) == std::string_view::npos ? letter : ' ';
  std::istringstream words(text);
  std::vector<std::string> found;
  for (std::string word; words >> word;) found.push_back(word);
  return found;
}

class Parser {
 public:
  Kernel parse(const std::string& globals, const std::string& text) && {
    const std::size_t body = text.find('{');
    std::istringstream head(globals + text.substr(0, body));
    for (std::string line; std::getline(head, line);) declare(split(line, "[];,"));
    std::istringstream lines(text.substr(body));
    for (std::string line; std::getline(lines, line);) {
      std::istringstream statements(line.substr(0, line.find("//")));
      for (std::string statement; std::getline(statements, statement, ';');) add(statement);
    }
    for (const auto& [at, label] : jumps_)
      kernel_.code[at].operands[0].constant = labels_.at(label);
    kernel_.registers = first_free + registers_.size();
    return std::move(kernel_);
  }

 private:
  /// ".shared .align 8 .b8 name 64", or ".param .u64 name".
  void declare(const std::vector<std::string>& words) {
    if (words.empty() || (words[0] != ".shared" && words[0] != ".param")) return;
    const std::size_t at = words[1] == ".align" ? 3 : 1;
    const std::size_t each = std::stoul(words[at].substr(2)) / 8;
    const std::size_t alignment = at == 3 ? std::stoul(words[2]) : each;
    const std::size_t bytes = each * (words.size() > at + 2 ? std::stoul(words[at + 2]) : 1);
    std::size_t& end = words[0] == ".shared" ? kernel_.shared_bytes : parameter_bytes_;
    const std::size_t offset = symbols_[words[at + 1]] =
        (end + alignment - 1) / alignment * alignment;
    end = offset + bytes;
    if (words[0] == ".param") kernel_.parameters.push_back({offset, bytes});
  }

  /// "name" or "name+offset".
  Operand operand(const std::string& word) {
    const std::size_t plus = word.find('+');
    Operand found = term(word.substr(0, plus));
    if (plus != std::string::npos) found.constant += term(word.substr(plus + 1)).constant;
    return found;
  }

  Operand term(const std::string& word) {
    if (word.starts_with("0f") || word.starts_with("0d"))
      return {zero, std::stoull(word.substr(2), nullptr, 16)};
    if (word[0] == '-' || std::isdigit(word[0]) != 0) return {zero, std::stoull(word, nullptr, 0)};
    if (symbols_.contains(word)) return {zero, symbols_.at(word)};
    static const std::map<std::string, FixedRegister> fixed{{"%tid.x", thread_index},
                                                            {"%ctaid.x", block_index},
                                                            {"%laneid", lane_index},
                                                            {"%ntid.x", block_size},
                                                            {"%nctaid.x", grid_size}};
    if (fixed.contains(word)) return {fixed.at(word)};
    if (word.find('.') != std::string::npos || word[0] == '_')
      throw std::runtime_error("unknown PTX operand " + word);
    return {registers_.try_emplace(word, first_free + registers_.size()).first->second};
  }

  static void add_modifier(Instruction& made, const std::string& part, int& types) {
    static const std::map<std::string, unsigned> comparisons{
        {"lt", 1},  {"eq", 2},  {"le", 3},   {"gt", 4},   {"ne", 5},   {"ge", 6},   {"num", 7},
        {"nan", 8}, {"ltu", 9}, {"equ", 10}, {"leu", 11}, {"gtu", 12}, {"neu", 13}, {"geu", 14}};
    static const std::map<std::string, Rounding> roundings{{"rni", Rounding::nearest},
                                                           {"rzi", Rounding::towards_zero},
                                                           {"rmi", Rounding::down},
                                                           {"rpi", Rounding::up},
                                                           {"sat", Rounding::saturate}};
    static const std::map<std::string, Op> variants{
        {"hi", Op::mul_high},       {"wide", Op::mul_wide},    {"warp", Op::warp_barrier},
        {"down", Op::shuffle_down}, {"bfly", Op::shuffle_xor}, {"idx", Op::shuffle_index}};
    static const std::map<std::string, Space> spaces{
        {"global", Space::global}, {"shared", Space::shared}, {"param", Space::param}};
    if (comparisons.contains(part)) {
      made.outcomes = comparisons.at(part);
    } else if (roundings.contains(part)) {
      made.rounding = roundings.at(part);
    } else if (variants.contains(part)) {
      made.op = made.op == Op::mad && part == "wide" ? Op::mad_wide : variants.at(part);
    } else if (spaces.contains(part)) {
      made.space = spaces.at(part);
    } else if (part.size() > 1 && std::isdigit(part[1]) != 0) {
      const auto number = static_cast<unsigned>(std::stoul(part.substr(1)));
      if (part[0] == 'v') {
        made.width = number;
      } else {
        (types++ == 0 ? made.type : made.source_type) = {part[0], number};
      }
    } else if (std::string_view(" pred lo rn approx ftz sync uni to nc volatile ")
                   .find(' ' + part + ' ') == std::string_view::npos) {
      throw std::runtime_error("unknown PTX modifier " + part);
    }
  }

  void add(const std::string& statement) {
    static const std::map<std::string, Op> ops{{"mov", Op::mov},
                                               {"cvta", Op::mov},
                                               {"cvt", Op::cvt},
                                               {"ld", Op::ld},
                                               {"st", Op::st},
                                               {"add", Op::add},
                                               {"sub", Op::sub},
                                               {"mul", Op::mul},
                                               {"mad", Op::mad},
                                               {"fma", Op::mad},
                                               {"div", Op::div},
                                               {"rem", Op::rem},
                                               {"min", Op::min},
                                               {"max", Op::max},
                                               {"abs", Op::abs},
                                               {"neg", Op::neg},
                                               {"sqrt", Op::sqrt},
                                               {"rcp", Op::rcp},
                                               {"ex2", Op::ex2},
                                               {"copysign", Op::copysign},
                                               {"and", Op::bit_and},
                                               {"or", Op::bit_or},
                                               {"xor", Op::bit_xor},
                                               {"not", Op::bit_not},
                                               {"shl", Op::shl},
                                               {"shr", Op::shr},
                                               {"bfi", Op::bfi},
                                               {"setp", Op::setp},
                                               {"selp", Op::selp},
                                               {"bra", Op::bra},
                                               {"ret", Op::ret},
                                               {"bar", Op::block_barrier},
                                               {"shfl", Op::shuffle_index}};
    std::vector<std::string> words = split(statement, "{}[],|");
    if (words.empty() || words[0][0] == '.') return declare(words);
    if (words[0].ends_with(':')) {
      labels_[words[0].substr(0, words[0].size() - 1)] = kernel_.code.size();
      return;
    }
    Instruction made;
    if (words[0][0] == '@') {
      made.guard_holds = words[0][1] != '!';
      made.guard = operand(words[0].substr(made.guard_holds ? 1 : 2)).place;
      words.erase(words.begin());
    }
    const std::vector<std::string> parts = split(words[0], ".");
    if (!ops.contains(parts[0])) throw std::runtime_error("unknown PTX instruction " + words[0]);
    made.op = ops.at(parts[0]);
    int types = 0;
    for (std::size_t at = 1; at < parts.size(); ++at) add_modifier(made, parts[at], types);
    if (made.op == Op::mov && words.size() == 4)
      made.op = statement.rfind('{') < statement.find(',') ? Op::unpack : Op::pack;
    if (parts[0] == "shfl" && words.size() == 6) words.insert(words.begin() + 2, "unused");
    if (made.op == Op::bra) jumps_.emplace_back(kernel_.code.size(), words[1]);
    for (std::size_t at = 1; at < words.size() && made.op != Op::bra; ++at)
      made.operands.at(at - 1) = operand(words[at]);
    kernel_.code.push_back(made);
  }

  Kernel kernel_;
  std::size_t parameter_bytes_ = 0;
  std::map<std::string, std::size_t> symbols_;
  std::map<std::string, std::uint32_t> registers_;
  std::map<std::string, std::size_t> labels_;
  std::vector<std::pair<std::size_t, std::string>> jumps_;
};

}  // namespace

Kernel parse_kernel(const std::string& globals, const std::string& text) {
  return Parser().parse(globals, text);
}

}  // namespace nodeveil::ptx
