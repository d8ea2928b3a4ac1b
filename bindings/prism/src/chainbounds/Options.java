package chainbounds;

/** The settings of a computation. Reaching a limit is no error: it gives valid, wider bounds. */
public final class Options {
    private double precision, timeLimit;
    private long maxIterations;
    private int threads;

    /** The defaults: a precision of 1e-6, no limits, and one thread a core. */
    public Options() {}

    /** Sets the relative distance from the true extreme at which an end counts as converged. */
    public Options precision(double precision) {
        requirePositive(precision, "the precision");
        this.precision = precision;
        return this;
    }

    /** Sets the most seconds of wall time. */
    public Options timeLimit(double seconds) {
        requirePositive(seconds, "the time limit");
        timeLimit = seconds;
        return this;
    }

    /** Sets the most iterations. */
    public Options maxIterations(long iterations) {
        requirePositive(iterations, "the number of iterations");
        maxIterations = iterations;
        return this;
    }

    /** Sets the most threads. Results do not depend on it. */
    public Options threads(int threads) {
        requirePositive(threads, "the number of threads");
        this.threads = threads;
        return this;
    }

    Abi.cb_options struct() {
        Abi.cb_options options = Call.sized(new Abi.cb_options());
        options.precision = precision;
        options.time_limit = timeLimit;
        options.max_iterations = maxIterations;
        options.threads = threads;
        return options;
    }

    // In C a setting of 0 asks for the default, which is not what a caller means by it.
    private static void requirePositive(double value, String what) {
        if (!(value > 0)) {
            throw new IllegalArgumentException(what + " must be positive");
        }
    }
}
