// The kernel's exceptions as Python's.
#pragma once

#include <Python.h>

#include <stdexcept>

#include "base/run.hpp"
#include "fields/field.hpp"

namespace ssg {

inline void raise_not_a_unit(const std::vector<u64>& divisor) {
  PyObject* const factor =
      PyObject_CallMethod(reinterpret_cast<PyObject*>(&PyLong_Type), "from_bytes", "Ns",
                          PyBytes_FromStringAndSize(reinterpret_cast<const char*>(divisor.data()),
                                                    Py_ssize_t(8 * divisor.size())),
                          "little");
  PyObject* const module = factor ? PyImport_ImportModule("sage_ssg.errors") : nullptr;
  PyObject* const error = module ? PyObject_CallMethod(module, "not_a_unit", "O", factor) : nullptr;
  if (error) PyErr_SetObject(PyExc_ZeroDivisionError, error);
  for (PyObject* const object : {error, module, factor}) Py_XDECREF(object);
}

// Call it in a catch block, holding the interpreter's lock.
inline void raise_in_python() {
  try {
    throw;
  } catch (const Interrupted&) {
    // The session holds the exception that stopped the run, and raises it in place of this one.
    PyErr_SetString(PyExc_InterruptedError, "the run was stopped");
  } catch (const MemoryLimitExceeded&) {
    PyErr_SetString(PyExc_MemoryError,
                    "the computation needs more memory than memory_limit allows");
  } catch (const NotAUnit& pivot) {
    raise_not_a_unit(pivot.divisor);
  } catch (const std::bad_alloc&) {
    PyErr_SetString(PyExc_MemoryError, "the system has no more memory for the computation");
  } catch (const std::length_error&) {
    PyErr_SetString(PyExc_MemoryError, "the computation needs an array larger than memory");
  } catch (const std::overflow_error& error) {
    PyErr_SetString(PyExc_OverflowError, error.what());
  } catch (const std::out_of_range&) {
    PyErr_SetString(PyExc_IndexError, "the kernel has no element with this number");
  } catch (const std::invalid_argument& error) {
    PyErr_SetString(PyExc_ValueError, error.what());
  } catch (const std::exception& error) {
    PyErr_SetString(PyExc_RuntimeError, error.what());
  } catch (...) {
    PyErr_SetString(PyExc_RuntimeError, "the kernel failed");
  }
}

}  // namespace ssg
