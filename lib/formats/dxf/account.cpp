#include <notchkit/formats/dxf/account.hpp>

#include <notchkit/base/text.hpp>

#include <fmt/core.h>

namespace notchkit {
namespace {

constexpr int most_of_a_kind = 3;
constexpr int most_entries = 20;

}  // namespace

void Account::leave_out(const std::string& noun, const std::string& why, int number) {
  if (number > 0) left_out_[{noun, why}] += number;
}

void Account::warn(const std::string& kind, const std::string& message) {
  if (++kinds_[kind] <= most_of_a_kind) warnings_.push_back(message);
}

std::string Account::left_out() const {
  std::vector<std::string> entries;
  int others = 0;
  for (const auto& [what, number] : left_out_) {
    if (count(entries) < most_entries) {
      entries.emplace_back(trim(counted(number, what.first) + " " + what.second));
    } else {
      others += number;
    }
  }
  if (others > 0) entries.push_back(fmt::format("{} more", others));
  return entries.empty() ? "" : "; left out: " + join(entries, ", ");
}

std::vector<std::string> Account::warnings() const {
  std::vector<std::string> all = warnings_;
  for (const auto& [kind, number] : kinds_) {
    if (number > most_of_a_kind) all.push_back("likewise for " + counted(number - most_of_a_kind, "more " + kind));
  }
  return all;
}

std::string counted(int number, const std::string& noun) {
  return fmt::format("{} {}{}", number, noun, number == 1 ? "" : "s");
}

std::string drawn_at(Vec2 point) { return fmt::format("({:g}, {:g})", point.x + 0.0, point.y + 0.0); }

}  // namespace notchkit
