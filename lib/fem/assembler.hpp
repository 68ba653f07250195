#pragma once

#include <notchkit/element/quadrature.hpp>
#include <notchkit/fem/space.hpp>
#include <notchkit/linalg/cell_block.hpp>
#include <notchkit/linalg/front.hpp>

#include <functional>

namespace notchkit {

struct VectorArrays {
  Eigen::ArrayXd x;
  Eigen::ArrayXd y;
};

/// The quadrature points of a block of cells of one surface. An integrand reads the gradients, and sets the flux f
/// of the form ∫ f·∇v and, if asked, its derivative C = ∂f/∂∇u.
struct Points {
  int surface = 0;
  bool wants_tangent = false;
  std::vector<VectorArrays> gradients;  // one per field
  VectorArrays flux;
  Eigen::ArrayXd tangent_xx;
  Eigen::ArrayXd tangent_xy;
  Eigen::ArrayXd tangent_yy;
  std::array<Eigen::ArrayXd, 3> scratch;
};

using Integrand = std::function<void(Points&)>;

/// Element vectors and matrices as dense products of tabulated bases, vectorised across the cells of a block.
class Assembler {
 public:
  /// Takes the matrices of a block, on any thread: lower triangles packed by rows, with the inner nodes first.
  using MatrixSink = std::function<void(int block, LaneColumns& matrices)>;

  /// The space must outlive it.
  explicit Assembler(const Space& space);

  /// Fills cell_vectors(), and passes the matrices to the sink if there is one.
  void assemble(const std::vector<const Values*>& fields, const Integrand& integrand, const MatrixSink& sink = {});
  [[nodiscard]] const double* cell_vectors() const { return vectors_.data(); }
  [[nodiscard]] std::vector<CellBlock> blocks() const { return {blocks_.begin(), blocks_.end()}; }

 private:
  /// J⁻¹ and det J
  struct Geometry {
    Lanes xi_x;
    Lanes xi_y;
    Lanes eta_x;
    Lanes eta_y;
    Lanes determinant;
  };
  struct Block : CellBlock {
    bool curved;
    std::size_t geometry;  // one entry of geometry_ per point if curved, else one in all
  };
  struct Workspace;

  void tabulate(const std::vector<Shapes>& shapes);
  void measure(const Block& block, const std::vector<Shapes>& shapes);
  [[nodiscard]] const Geometry& geometry(const Block& block, int q) const {
    return geometry_[block.geometry + (block.curved ? q : 0)];
  }
  void evaluate_gradient(const Block& block, const Values& field, Workspace& work, VectorArrays& gradient) const;
  void integrate_flux(const Block& block, Workspace& work);
  void integrate_tangent(const Block& block, Workspace& work) const;

  const Space* space_;
  Quadrature rule_;
  std::vector<Block> blocks_;
  std::vector<Geometry> geometry_;
  Eigen::MatrixXd to_gradients_;  // nodes × 2 points
  Eigen::MatrixXd to_vector_;     // 2 points × nodes, weighted
  Eigen::MatrixXd to_matrix_;     // 3 points × packed entries, weighted
  Buffer<double> vectors_;
};

}  // namespace notchkit
