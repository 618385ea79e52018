#pragma once

#include <memory>

#include "fallback/shapes/no_fit_field.hpp"
#include "instances/model/shape_problem.hpp"

namespace snug {

/// The footprints of a problem's poses, then its obstacles, and the no-fit fields of those pairs that have met.
/// Each search has its own, so that its counted work does not depend on another's.
class Bodies {
 public:
  Bodies(const ShapeProblem& problem, std::size_t most_bytes);

  [[nodiscard]] const Body& operator[](int body) const { return bodies_[body]; }

  /// The field of `moving` around `fixed`, if it is there.
  [[nodiscard]] NoFitField* known(int fixed, int moving) const {
    const std::size_t pair = key(fixed, moving);
    Entry* entry = table_[pair & mask_].get();
    return entry != nullptr && entry->key == pair ? &entry->field : nullptr;
  }
  /// It may drop the others.
  NoFitField& build(int fixed, int moving, Work& work);

  /// In whole numbers, and without the fields: whether `moving`, at `offset` from `fixed`, keeps out of it.
  bool apart(int fixed, int moving, Point offset, Work& work);

 private:
  struct Entry {
    std::size_t key;
    NoFitField field;
  };

  [[nodiscard]] std::size_t key(int fixed, int moving) const { return fixed * stride_ + moving; }

  std::vector<Body> bodies_;
  std::size_t stride_, mask_, most_bytes_, bytes_ = 0;
  std::vector<std::unique_ptr<Entry>> table_;
};

}  // namespace snug
