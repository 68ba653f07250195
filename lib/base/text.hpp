#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace notchkit {

/// Whether the bytes start like UTF-16, with or without a byte-order mark.
bool looks_like_utf16(std::string_view bytes);

/// Turns UTF-8, UTF-16 or Windows-1252 into UTF-8 with LF line ends, no byte-order mark, and plain spaces and
/// minus signs.
std::string decode_text(std::string_view bytes);

std::string_view trim(std::string_view text);
std::string lower(std::string_view text);
std::string replace_all(std::string text, std::string_view from, std::string_view to);
std::vector<std::string> split(std::string_view text, char separator);
std::string join(const std::vector<std::string>& parts, std::string_view separator);

/// Text from a file, cut short and made printable for a message.
std::string excerpt(std::string_view text);

/// Text as it must be written in XML or HTML, also inside an attribute.
std::string escape_markup(const std::string& text);

/// Equality of typed names: letter case does not count, nor does `-` against `_` or a space.
bool same_name(std::string_view a, std::string_view b);

/// The index of `name`: an exact match, else the first by same_name.
std::optional<int> find_name(std::string_view name, const std::vector<std::string>& names);

/// The one of `names`, which must not be empty, that the fewest edits turn `name` into.
std::string nearest_name(std::string_view name, const std::vector<std::string>& names);

/// The index of `name`, or an InputError that gives the nearest valid name. `kind` is a noun such as "model".
int require_name(std::string_view name, const std::vector<std::string>& names, std::string_view kind);

/// The `name` members of a list.
template <class Items>
std::vector<std::string> names_of(const Items& items) {
  std::vector<std::string> names;
  names.reserve(items.size());
  for (const auto& item : items) names.emplace_back(item.name);
  return names;
}

/// The indices that lists such as "a,b" or "all" choose among names, in their order and without repeats.
std::vector<int> choose_names(const std::vector<std::string>& lists, const std::vector<std::string>& names,
                              const std::string& kind);

}  // namespace notchkit
