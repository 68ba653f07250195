#include <notchkit/material/formulas.hpp>

namespace notchkit {

LawType formula_law() {
  return {"formula", {}, [](const LawSpec& spec) { return compile_formulas(spec).shear; }};
}

}  // namespace notchkit
