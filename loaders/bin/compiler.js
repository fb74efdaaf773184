/**
 * They make V8 wait longer before it optimises a function, and inline only small ones. Node 20 optimises so eagerly that
 * much of a short run goes on compiling. Later versions have a cheap middle tier. The collector gets no threads of its own,
 * since the fits need the cores.
 *
 * They go on a command line only, since V8 can abort if they change while it runs.
 */
export const COMPILER_FLAGS = process.versions.node.startsWith("20.")
  ? ["--interrupt-budget=1000000", "--max-inlined-bytecode-size=100", "--no-turbo-loop-peeling", "--single-threaded-gc"]
  : [];
