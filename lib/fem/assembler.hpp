#pragma once

#include <notchkit/element/quadrature.hpp>
#include <notchkit/fem/points.hpp>
#include <notchkit/fem/system.hpp>
#include <notchkit/linalg/cell_block.hpp>
#include <notchkit/linalg/front.hpp>

namespace notchkit {

/// Element vectors and matrices as dense products of tabulated bases, vectorised across the cells of a block. Within a
/// cell, the unknowns of a node follow each other.
class Assembler {
 public:
  /// Takes the matrices of a block, on any thread: lower triangles packed by rows, with the inner nodes first.
  using MatrixSink = std::function<void(int block, LaneColumns& matrices)>;

  /// The space must outlive it.
  Assembler(const Space& space, const Terms& terms);

  /// Fills cell_vectors(), and passes the matrices to the sink if there is one.
  void assemble(const System::Fields& fields, const System::Integrand& integrand, const MatrixSink& sink = {});
  [[nodiscard]] const double* cell_vectors() const { return vectors_.data(); }
  [[nodiscard]] std::vector<CellBlock> blocks() const { return {blocks_.begin(), blocks_.end()}; }
  [[nodiscard]] const CellBlock& block(int index) const { return blocks_[index]; }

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
  void tabulate_matrices(const std::vector<Shapes>& shapes);
  void measure(const Block& block, const std::vector<Shapes>& shapes);
  void locate(int block, const std::vector<Shapes>& shapes);
  [[nodiscard]] const Geometry& geometry(const Block& block, int q) const {
    return geometry_[block.geometry + (block.curved ? q : 0)];
  }
  [[nodiscard]] Workspace make_workspace(int fields, bool with_matrices) const;
  void evaluate(const Block& block, std::span<const double> values, Workspace& work, PartArrays& parts) const;
  void integrate_flux(const Block& block, int unknown, Workspace& work);
  void integrate_symmetric(const Block& block, int a, int b, Workspace& work) const;
  void integrate_skew(const Block& block, int a, int b, Workspace& work) const;
  LaneColumns& integrate_tangent(const Block& block, Workspace& work) const;

  const Space* space_;
  Terms terms_;
  Quadrature rule_;
  std::vector<Block> blocks_;
  std::vector<Geometry> geometry_;
  std::vector<std::array<Eigen::ArrayXd, 2>> positions_;  // by block
  // The terms with gradients alone come first in each table, and those with values after them.
  Eigen::MatrixXd to_points_;     // nodes × (2 + 1) points
  Eigen::MatrixXd to_vector_;     // (2 + 1) points × nodes, weighted
  Eigen::MatrixXd to_symmetric_;  // (3 + 3) points × packed entries, weighted
  Eigen::MatrixXd to_skew_;       // (1 + 2) points × packed entries, weighted
  // The terms with gradients alone of the last two, summed over the points.
  Eigen::MatrixXd uniform_symmetric_;
  Eigen::MatrixXd uniform_skew_;
  Buffer<double> vectors_;
};

}  // namespace notchkit
