// Joins the layout of one ring's terms to Sage's polynomial objects.
#pragma once

#include "../singular_layout.hpp"
#include "objects.hpp"

namespace ssg {

// It must not outlive its ring.
class Layout {
 public:
  // The constants are pairs of a numerator and a denominator. They show each way in which the ring
  // may store a number. Throws std::runtime_error if this Sage is not built as expected.
  Layout(nb::handle ring, nb::handle constants);

  const RingLayout& operator*() const { return *layout_; }
  const RingLayout* operator->() const { return &*layout_; }
  Term* terms(nb::handle polynomial) const;
  Term* copy_of(nb::handle polynomial) const;
  // The polynomial takes the terms over.
  nb::object wrap(nb::handle ring, Term* terms) const;

  // Sage's own methods hold exponents in 31 bits, whatever Singular has room for.
  u64 limit = (u64{1} << 31) - 1;

 private:
  PyObject* (*wrap_)(PyObject*, Term*);
  int (*add_)(Term**, Term*, Term*, void*);
  nb::object element_type_;
  void* ring_;
  std::optional<RingLayout> layout_;
};

}  // namespace ssg
