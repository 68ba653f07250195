#pragma once

#include <notchkit/base/error.hpp>
#include <notchkit/base/units.hpp>
#include <notchkit/base/vec2.hpp>

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace notchkit {

class ParameterScope;

/// A YAML value that knows its place in its file. Unlike yaml-cpp's nodes it has no duplicate keys, and its scalars
/// are read by our own rules. Keys match by same_name.
class Yaml {
 public:
  enum class Kind : std::uint8_t { empty, scalar, list, map };

  static Yaml load(const std::string& path);
  /// `path` is for messages, and is where relative paths start.
  static Yaml parse(const std::string& text, const std::string& path);

  /// The same value, whose numbers may be formulas of these parameters.
  [[nodiscard]] Yaml in_scope(const std::shared_ptr<const ParameterScope>& scope) const;
  [[nodiscard]] const ParameterScope* scope() const { return scope_.get(); }
  /// Each single value within this one, but for the definitions of parameters.
  void visit_values(const std::function<void(const Yaml&)>& visit) const;

  [[nodiscard]] Kind kind() const { return kind_; }
  /// The key that this value has in its map.
  [[nodiscard]] const std::string& key() const { return key_; }
  /// The key as a user's own name for something, which must be short and printable.
  [[nodiscard]] std::string key_as_name() const { return checked_name(key_); }
  [[nodiscard]] std::string name() const { return checked_name(text()); }

  [[nodiscard]] const std::vector<Yaml>& entries() const;
  /// The items of a list, or else this one value.
  [[nodiscard]] std::vector<Yaml> items() const;
  /// Refuses every other key.
  void allow(const std::vector<std::string>& keys) const;
  [[nodiscard]] const Yaml* find(const std::string& key) const;
  const Yaml& operator[](const std::string& key) const;

  [[nodiscard]] const std::string& text() const;
  [[nodiscard]] double quantity(Dimension dimension = Dimension::none) const;
  [[nodiscard]] double positive(Dimension dimension = Dimension::none) const;
  [[nodiscard]] int integer(int least, int most) const;
  [[nodiscard]] bool boolean() const;
  [[nodiscard]] int choice(const std::vector<std::string>& names) const;
  [[nodiscard]] Vec2 point() const;
  /// A path, taken from the folder of this file.
  [[nodiscard]] std::string path() const;
  /// positive() of an entry that may be missing.
  [[nodiscard]] std::optional<double> find_positive(const std::string& key,
                                                    Dimension dimension = Dimension::none) const;

  [[noreturn]] void fail(const std::string& message) const { throw InputError("{}: {}", place(), message); }
  /// Runs an action, and gives its errors this value's place.
  template <class Action>
  auto within(Action&& action) const {
    return at_place(place(), std::forward<Action>(action));
  }

 private:
  friend class YamlBuilder;
  [[nodiscard]] std::string place() const;
  /// The text, or the value of its formula.
  [[nodiscard]] std::string number_text(Dimension dimension) const;
  void set_scope(const std::shared_ptr<const ParameterScope>& scope);
  [[nodiscard]] std::string checked_name(const std::string& name) const;

  Kind kind_ = Kind::empty;
  std::string key_;
  std::string text_;
  std::vector<Yaml> children_;
  std::string file_;
  int line_ = 1;
  std::shared_ptr<const ParameterScope> scope_;
};

}  // namespace notchkit
