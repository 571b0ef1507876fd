// Runs that are replayed: modulo many primes, or for many systems.
#include "objects.hpp"
#include "rational/lifting.hpp"
#include "tasks/recording.hpp"

namespace ssg {
namespace {

nb::tuple plain(const Modulus& modulus) { return nb::make_tuple(modulus.primes, modulus.roots); }
Modulus modulus_of(nb::handle m) {
  return {read<std::vector<u64>>(m[0]), read<std::vector<u64>>(m[1])};
}
Batch batch_of(nb::handle batch) { return {read<size_t>(batch[0]), modulus_of(batch[1])}; }

// The host is that of routes/modular/lifting.py.
struct PythonHost : Host {
  explicit PythonHost(nb::handle host) : host(host) {
    has_workers = read<bool>(host.attr("has_workers"));
  }
  u64 random_prime() override { return read<u64>(host.attr("random_prime")()); }
  std::vector<u64> roots(u64 p) override { return read<std::vector<u64>>(host.attr("roots")(p)); }
  void unlocked(const std::function<void()>& step) override { ssg::unlocked(step); }
  bool accepts() override { return read<bool>(host.attr("accepts")()); }
  void seek_shorter_run(size_t rows, double most) override {
    host.attr("seek_shorter_run")(rows, most);
  }
  void seek_detour(bool swells, double most) override { host.attr("seek_detour")(swells, most); }
  void proving() override { host.attr("proving")(); }
  void begin(const Origin& origin) override {
    const auto rows = origin.rows ? std::optional(bytes_of(*origin.rows)) : std::nullopt;
    host.attr("begin")(nb::make_tuple(plain(origin.modulus), origin.seed, rows));
  }
  Done share(std::vector<Batch>& batches) override {
    if (!has_workers) return {};
    nb::list given;
    for (const Batch& batch : std::exchange(batches, {}))
      given.append(nb::make_tuple(batch.number, plain(batch.modulus)));
    const nb::object back = host.attr("share")(given);
    Done done;
    for (nb::handle pair : back[0])
      done.push_back({batch_of(pair[0]), {read<int>(pair[1][0]), read<std::string>(pair[1][1])}});
    for (nb::handle batch : back[1]) batches.push_back(batch_of(batch));
    return done;
  }

  nb::handle host;
};

struct LiftingObject : Lifting {
  LiftingObject(const Problem& p, u64 seed)
      : Lifting(gmp(), chosen_loops(), p.input.domain, p.input.job, p.input.numbers(), seed),
        problem(nb::find(p)) {}
  nb::object problem;
};

template <class... Arguments>
auto with_host(bool (Lifting::*step)(Host&, Arguments...)) {
  return [=](LiftingObject& lifting, nb::handle host, Arguments... arguments) {
    PythonHost own(host);
    return (lifting.*step)(own, arguments...);
  };
}

struct RecordingObject : Recording {
  using Recording::Recording;
  RecordingObject(const RecordingObject&) = delete;
  nb::object problem;
};

// Null if a leading coefficient is zero.
RecordingObject* record(const Problem& problem) try {
  const Field& field = problem.finite_field();
  const nb::object made_of = problem.field.attr("arguments");
  const bool has_lanes =
      made_of[0] < nb::int_(u64{1} << 31) && !nb::bool_(made_of[1]) && !read<bool>(made_of[2]);
  const u64 prime = has_lanes ? read<u64>(made_of[0]) : 0;
  const Loops& loops = chosen_loops();
  RecordingObject* const made = unlocked([&] {
    return new RecordingObject(field, prime, loops, problem.input.job, problem.input.words);
  });
  return made->problem = nb::find(problem), made;
} catch (const OverBudget&) {
  return nullptr;
}

// Coefficients are bytes, so that they can travel. None stands for a system that does not fit.
nb::object bytes_or_none(const std::optional<Words>& words) {
  return words ? nb::object(bytes_of(*words)) : nb::none();
}

nb::list replay(const RecordingObject& recording, nb::handle placed) {
  const Muted muted;
  const auto systems = read<Vec<Words>>(placed);
  nb::list found;
  for (const auto& tails : unlocked([&] { return recording.replay(systems); }))
    found.append(bytes_or_none(tails));
  return found;
}

Problem widened(Problem problem, nb::handle others) {
  Vec<const System*> systems;
  for (nb::handle other : others) systems.push_back(&nb::cast<Problem&>(other).input.job.system);
  TermPlaces::widen(problem.input.job.system, problem.input.words, systems);
  return problem;
}

}  // namespace

void bind_replays(nb::module_& module) {
  nb::class_<LiftingObject>(module, "Lifting")
      .def(nb::init<const Problem&, u64>())
      .def_ro("problem", &LiftingObject::problem)
      .def_prop_ro("work", [](LiftingObject& l) { return l.run().work(); })
      .def_prop_ro("batch_work", [](LiftingObject& l) { return l.run().batch_work(); })
      .def_prop_ro("batches", [](LiftingObject& l) { return l.run().batches(); })
      .def_prop_ro(
          "rows",
          [](LiftingObject& l) { return l.run().progress(LearnedRun::Stage::lifted).second; })
      .def("learn", with_host(&Lifting::learn))
      .def("finish", with_host(&Lifting::finish))
      .def("proves",
           [](LiftingObject& l, nb::handle host, const Problem& p) {
             return with_host(&Lifting::proves)(l, host, p.input.job.system, p.input.integers);
           })
      .def("result",
           [](LiftingObject& l) {
             return nb::cast<Problem&>(l.problem).result(
                 {gmp(), l.run().result(), l.run().workspace().tally});
           })
      .def("repeat",
           [](LiftingObject& l, nb::handle origin) {
             const auto rows =
                 origin[2].is_none() ? std::nullopt : std::optional(read<std::string>(origin[2]));
             l.repeat({modulus_of(origin[0]), read<u64>(origin[1]), rows});
           })
      .def("work_on", [](LiftingObject& l, nb::handle given) {
        const BatchOutcome done =
            unlocked([&, batch = batch_of(given)] { return l.work_on(batch); });
        return nb::make_tuple(done.verdict, bytes_of(done.images));
      });
  module.def("widened", widened).def("record", record, nb::rv_policy::take_ownership);
  nb::class_<RecordingObject>(module, "Recording")
      .def_ro("problem", &RecordingObject::problem)
      .def_prop_ro("pivots", [](RecordingObject& r) { return r.workspace().tally.elements_added; })
      .def("own_tails", [](RecordingObject& r) { return bytes_of(r.own_tails()); })
      .def("place",
           [](RecordingObject& r, const Problem& p) {
             return bytes_or_none(r.places().place(p.input.job.system, p.input.words));
           })
      .def("replay", replay)
      .def("result", [](RecordingObject& r, nb::handle tails) {
        return nb::cast<Problem&>(r.problem).result(
            {r.solution_with(read<Words>(tails)), r.workspace()});
      });
}

}  // namespace ssg
