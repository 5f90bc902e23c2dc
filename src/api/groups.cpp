#include "formats/form/strict_form.hpp"
#include "formats/parse/group_table.hpp"
#include "report/words.hpp"
#include "trusted/read/roster.hpp"
#include "trusted/read/strict.hpp"

namespace nodeveil {
namespace {

/// A roster has its own option for each part of its form.
Refusal about_the_roster(const InputError& error) {
  Message message = Refusal::of(error).message();
  for (Message::Part& part : message.parts) {
    if (is_listed(" columns header separator quote comment encoding skip compression format ",
                  part.option)) {
      part.option.insert(0, "group-");
    }
  }
  return {error.kind(), flag("groups") + ": " + message};
}

/// The ids that are in a named group, with its place.
std::vector<std::pair<std::string, Node>> named_members(const Roster& roster) {
  std::vector<std::pair<std::string, Node>> members;
  roster.ids.for_each([&](Node member, const std::string& id) {
    if (const auto group = roster.group_of(member)) members.emplace_back(id, *group);
  });
  std::ranges::sort(members);
  return members;
}

}  // namespace

Groups Groups::read(const std::string& path, const ReadOptions& options,
                    const std::vector<std::string>& secret_names) {
  std::vector<Member> members;
  try {
    validate(options);
    if (is_strict(options)) {
      Records records = open_records(path, strict_form_of(options));
      members = read_strict_members(records, !secret_names.empty());
    } else {
      members = read_group_table(path, options, !secret_names.empty()).members;
    }
  } catch (const InputError& error) {
    throw about_the_roster(error);
  }
  return from_members(members, secret_names);
}

std::vector<std::uint64_t> Groups::sizes() const { return Roster::of(*this).sizes; }

std::optional<ReadOptions> Groups::strict_form(const std::string& path, const ReadOptions& options,
                                               const std::vector<std::string>& secret_names) {
  if (is_strict(options)) return options;
  if (!can_be_read_again(path)) return std::nullopt;
  try {
    validate_strict(options);  // The strict form would drop an option that it does not take.
    const GroupRows rows = read_group_table(path, options, !secret_names.empty());
    auto strict = strict_candidate(path, rows.source);
    if (!strict) return std::nullopt;
    const Groups forgiving = from_members(rows.members, secret_names);
    const Groups exact = read(path, *strict, secret_names);
    const bool same = Roster::of(forgiving).names == Roster::of(exact).names &&
                      named_members(Roster::of(forgiving)) == named_members(Roster::of(exact));
    return same ? strict : std::nullopt;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

}  // namespace nodeveil
