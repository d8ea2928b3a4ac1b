package chainbounds;

/** The assertions of the tests, which need no framework. */
public final class Checks {
    private Checks() {}

    public interface Action {
        void run() throws Exception;
    }

    public static void check(boolean condition, Object what) {
        if (!condition) {
            throw new AssertionError(what);
        }
    }

    /** The bounds hold the range, which was computed in doubles, and are no wider than the default precision allows. */
    public static void checkSharp(Enclosure bounds, double least, double greatest) {
        String what = bounds.toString(17) + " for " + least + " to " + greatest;
        check(bounds.lower() <= least + 1e-14 * Math.abs(least), what);
        check(bounds.upper() >= greatest - 1e-14 * Math.abs(greatest), what);
        checkNear(bounds, least, greatest);
    }

    /** For a reference that is itself an approximation. */
    public static void checkNear(Enclosure bounds, double least, double greatest) {
        String what = bounds.toString(17) + " for " + least + " to " + greatest;
        check(Math.abs(bounds.lower() - least) <= 1.1e-6 * Math.abs(least), what);
        check(Math.abs(bounds.upper() - greatest) <= 1.1e-6 * Math.abs(greatest), what);
    }

    public static <T extends Exception> T thrown(Class<T> type, Action action) {
        try {
            action.run();
        } catch (Exception failure) {
            check(type.isInstance(failure), failure);
            return type.cast(failure);
        }
        throw new AssertionError("no " + type.getSimpleName() + " was thrown");
    }
}
