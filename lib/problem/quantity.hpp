#pragma once

#include <map>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace notchkit {

/// Something that notchkit reports. Each is declared once; headings, views and labels come from here.
struct Quantity {
  std::string_view name;
  std::string_view unit;  // SI; empty for a plain number or a text
  std::string_view label;
  int most_digits = 9;    // that a reader is shown, however small the error; 0 for a count
  bool is_given = false;  // by the user or the geometry, so that no error lessens its digits
  bool needs_tip = false;
};

constexpr Quantity at_tip(Quantity quantity) {
  quantity.needs_tip = true;
  return quantity;
}

/// A number, or a text.
using Cell = std::variant<double, std::string>;

/// Values by quantity. What does not exist, or was not asked for, is left out.
class Row {
 public:
  Cell& operator[](const Quantity& quantity) { return cells_[quantity.name]; }
  /// nan if it was left out.
  [[nodiscard]] Cell get(std::string_view name) const;
  [[nodiscard]] double number(const Quantity& quantity) const { return std::get<double>(get(quantity.name)); }

 private:
  std::map<std::string_view, Cell> cells_;
};

struct ResultTable {
  std::vector<Quantity> columns;
  std::vector<std::vector<Cell>> rows = {};

  void add(const Row& row);
};

/// The quantities that analyses share.
namespace quantity {

inline constexpr Quantity model{"model", "", "model"};
inline constexpr Quantity load_case{"case", "", "load case"};
inline constexpr Quantity status{"status", "", "whether an accuracy was met"};
inline constexpr Quantity error{"error", "", "estimated relative error", 2, true};
inline constexpr Quantity r{"r", "m", "distance along the line", 6, true};
inline constexpr Quantity x{"x", "m", "x", 6, true};
inline constexpr Quantity y{"y", "m", "y", 6, true};
inline constexpr Quantity boundary{"boundary", "", "boundary"};
inline constexpr Quantity region{"region", "", "region"};

inline constexpr Quantity t1_max{"T1_max", "Pa", "peak of the largest principal stress"};
inline constexpr Quantity t3_min{"T3_min", "Pa", "trough of the least principal stress", 5};
inline constexpr Quantity mises_max{"mises_max", "Pa", "peak von Mises stress"};
inline constexpr Quantity e1_max{"e1_max", "", "peak of the largest principal strain", 5};
inline constexpr Quantity x_max{"x_max", "m", "x of the peak", 4};
inline constexpr Quantity y_max{"y_max", "m", "y of the peak", 4};
inline constexpr Quantity x_min{"x_min", "m", "x of the trough", 4};
inline constexpr Quantity y_min{"y_min", "m", "y of the trough", 4};
inline constexpr Quantity x_mises{"x_mises", "m", "x of the von Mises peak", 4};
inline constexpr Quantity y_mises{"y_mises", "m", "y of the von Mises peak", 4};
inline constexpr Quantity kt_gross{"Kt_gross", "", "largest stress in size, over the gross nominal stress"};
inline constexpr Quantity kt_net = at_tip({"Kt_net", "", "largest stress in size, over the net nominal stress"});
inline constexpr Quantity nominal_gross{"nominal_gross", "Pa", "nominal stress of the whole section"};
inline constexpr Quantity nominal_net = at_tip({"nominal_net", "Pa", "nominal stress of the section at the notch"});
inline constexpr Quantity minor_diameter{"minor", "m", "diameter of the section of nominal_net", 6};
inline constexpr Quantity gradient{"gradient", "1/m", "relative stress gradient at the peak", 4};
inline constexpr Quantity t_neuber{"T_neuber", "Pa", "stress by Neuber's rule"};
inline constexpr Quantity e_neuber{"e_neuber", "", "strain by Neuber's rule"};
inline constexpr Quantity t_glinka{"T_glinka", "Pa", "stress by Glinka's rule"};
inline constexpr Quantity e_glinka{"e_glinka", "", "strain by Glinka's rule"};
inline constexpr Quantity j = at_tip({"J", "J/m²", "J integral"});
inline constexpr Quantity j_radius = at_tip({"J_radius", "m", "outer radius of the domain of J", 4, true});
inline constexpr Quantity k1 = at_tip({"K1", "Pa m^(1−λ)", "intensity of opening"});
inline constexpr Quantity k2 = at_tip({"K2", "Pa m^(1−λ2)", "intensity of sliding"});
inline constexpr Quantity k3 = at_tip({"K3", "Pa m^(1−λ)", "intensity of tearing"});
inline constexpr Quantity lambda = at_tip({"lambda", "", "exponent λ of the tip", 6, true});
inline constexpr Quantity lambda2 = at_tip({"lambda2", "", "exponent λ2 of sliding at the tip", 6, true});
inline constexpr Quantity opening = at_tip({"opening", "m", "gap at the crack's mouth", 4});
inline constexpr Quantity nonlinear_zone = at_tip({"nonlinear_zone", "m", "ligament that is over 10 % nonlinear", 3});
inline constexpr Quantity slope{"slope", "", "d ln |T| / d ln r", 3};
inline constexpr Quantity sed = at_tip({"SED", "J/m³", "mean strain energy density round the tip", 4});
inline constexpr Quantity t_point = at_tip({"T_point", "Pa", "stress at half the critical distance"});
inline constexpr Quantity t_line = at_tip({"T_line", "Pa", "mean stress over twice the critical distance"});
inline constexpr Quantity surface_90{"surface_90", "m²", "surface above 90 % of the peak", 2};
inline constexpr Quantity volume_90{"volume_90", "m³", "volume above 90 % of the peak", 2};
inline constexpr Quantity torque{"torque", "N m", "torque"};
inline constexpr Quantity twist{"twist", "rad/m", "angle of twist per length"};

}  // namespace quantity
}  // namespace notchkit
