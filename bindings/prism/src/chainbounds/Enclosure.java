package chainbounds;

import com.sun.jna.Native;

/** A closed interval that holds a true value. */
public final class Enclosure {
    private final double lower, upper;

    Enclosure(double lower, double upper) {
        this.lower = lower;
        this.upper = upper;
    }

    /** The lower bound. */
    public double lower() {
        return lower;
    }

    /** The upper bound. */
    public double upper() {
        return upper;
    }

    /** The ends to 1 to 19 significant digits, rounded outward so that the text is a bound too. */
    public String toString(int digits) {
        byte[] buffer = new byte[64];
        Call.succeed(Call.LIBRARY.cb_format_interval(lower, upper, digits, buffer, buffer.length, null));
        return Native.toString(buffer, "UTF-8");
    }

    @Override
    public String toString() {
        return toString(9);
    }
}
