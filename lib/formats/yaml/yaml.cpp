#include <notchkit/formats/yaml/yaml.hpp>

#include <notchkit/base/csv.hpp>
#include <notchkit/base/text.hpp>
#include <notchkit/formats/yaml/parameter_scope.hpp>

#include <filesystem>

namespace notchkit {

std::string Yaml::place() const {
  return fmt::format("{}:{}{}{}", file_, line_, key_.empty() ? "" : ": ", excerpt(key_));
}

std::string Yaml::checked_name(const std::string& name) const {
  if (name.empty() || name.size() > 120 || std::ranges::any_of(name, [](unsigned char c) { return c < ' '; })) {
    fail("a name is one line of 1 to 120 bytes");
  }
  // XML, and so a VTU file, has no way to write these two.
  if (name.contains("\uFFFE") || name.contains("\uFFFF")) fail("a name cannot hold U+FFFE or U+FFFF");
  return name;
}

const std::vector<Yaml>& Yaml::entries() const {
  if (kind_ != Kind::map) fail("expected `key: value` entries, with a space after each colon");
  return children_;
}

std::vector<Yaml> Yaml::items() const {
  if (kind_ == Kind::empty || (kind_ == Kind::list && children_.empty())) fail("expected one or more values");
  std::vector<Yaml> result = kind_ == Kind::list ? children_ : std::vector{*this};
  for (Yaml& item : result) item.key_ = key_;
  return result;
}

void Yaml::allow(const std::vector<std::string>& keys) const {
  for (const Yaml& entry : entries()) {
    if (entry.kind_ == Kind::empty && entry.key_.find_first_of("0123456789") == 0) {
      fail(fmt::format("'{}' stands alone; inside {{ }} a comma separates entries, so write decimals with a point",
                       excerpt(entry.key_)));
    }
    at_place(fmt::format("{}:{}", file_, entry.line_), [&] { return require_name(entry.key_, keys, "key"); });
  }
}

const Yaml* Yaml::find(const std::string& key) const {
  const auto found = std::ranges::find_if(entries(), [&](const Yaml& entry) { return same_name(entry.key_, key); });
  return found == children_.end() ? nullptr : &*found;
}

const Yaml& Yaml::operator[](const std::string& key) const {
  if (const Yaml* entry = find(key)) return *entry;
  fail(fmt::format("the key '{}' is missing", key));
}

const std::string& Yaml::text() const {
  if (kind_ != Kind::scalar || text_.empty())
    fail(kind_ == Kind::list || kind_ == Kind::map ? "expected a single value" : "the value is missing");
  return text_;
}

void Yaml::set_scope(const std::shared_ptr<const ParameterScope>& scope) {
  scope_ = scope;
  for (Yaml& child : children_) child.set_scope(scope);
}

Yaml Yaml::in_scope(const std::shared_ptr<const ParameterScope>& scope) const {
  Yaml copy = *this;
  copy.set_scope(scope);
  return copy;
}

void Yaml::visit_values(const std::function<void(const Yaml&)>& visit) const {
  if (!text_.empty()) visit(*this);
  for (const Yaml& child : children_) {
    if (!same_name(child.key_, "parameters")) child.visit_values(visit);
  }
}

std::string Yaml::number_text(Dimension dimension) const {
  return within([&, &typed = text()] {
    if (scope_ != nullptr) scope_->refuse_two_readings(typed);
    try {
      parse_quantity(typed, dimension);
      return typed;
    } catch (const InputError&) {
      if (scope_ == nullptr || !looks_like_formula(typed)) throw;
    }
    const Amount amount = scope_->evaluate(typed);
    return format_number(at_place("'" + excerpt(typed) + "'", [&] { return amount.as(dimension); }));
  });
}

double Yaml::quantity(Dimension dimension) const {
  return within([&, typed = number_text(dimension)] { return parse_quantity(typed, dimension); });
}

double Yaml::positive(Dimension dimension) const {
  return within([&, typed = number_text(dimension)] { return parse_positive(typed, dimension); });
}

int Yaml::integer(int least, int most) const {
  return within([&, typed = number_text(Dimension::none)] { return parse_integer(typed, least, most); });
}

int Yaml::choice(const std::vector<std::string>& names) const {
  return within([&, &typed = text()] { return require_name(typed, names, "value"); });
}

bool Yaml::boolean() const { return choice({"false", "true", "no", "yes", "off", "on"}) % 2 == 1; }

Vec2 Yaml::point() const {
  if (kind_ != Kind::list || children_.size() != 2) fail("expected a point [x, y], with decimal points");
  const Vec2 result{children_[0].quantity(Dimension::length), children_[1].quantity(Dimension::length)};
  if (norm(result) > 1e9) fail("a coordinate is beyond 1e9");
  return result;
}

std::string Yaml::path() const {
  return std::filesystem::absolute(std::filesystem::path(file_).parent_path() / text()).string();
}

std::optional<double> Yaml::find_positive(const std::string& key, Dimension dimension) const {
  const Yaml* entry = find(key);
  return entry != nullptr ? std::optional(entry->positive(dimension)) : std::nullopt;
}

}  // namespace notchkit
