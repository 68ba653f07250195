#pragma once

#include <notchkit/base/vec2.hpp>

#include <map>
#include <string>
#include <vector>

namespace notchkit {

/// What became of the curves of a drawing that are not in the body.
class Account {
 public:
  /// Such as "curve" and "on the layer 'old', which is off".
  void leave_out(const std::string& noun, const std::string& why, int number = 1);
  /// Of each kind only the first few are kept, and the others counted.
  void warn(const std::string& kind, const std::string& message);

  /// "; left out: 2 curves on …", or nothing.
  [[nodiscard]] std::string left_out() const;
  [[nodiscard]] std::vector<std::string> warnings() const;

 private:
  std::map<std::pair<std::string, std::string>, int> left_out_;
  std::map<std::string, int> kinds_;
  std::vector<std::string> warnings_;
};

/// "1 hole", "2 holes"
std::string counted(int number, const std::string& noun);

/// "(10, 2.5)"
std::string drawn_at(Vec2 point);

}  // namespace notchkit
