package chainbounds;

import java.util.Locale;

/** The proved answer to a property. It holds no native memory. */
public final class Answer {
    /** Whether a condition holds; the CB_VERDICT_ constants in their order. */
    public enum Verdict {
        /** The property is a number. */
        NONE,
        /** It holds for every chain and initial state. */
        TRUE,
        /** It holds for none. */
        FALSE,
        /** It holds for some and fails for others. */
        MIXED,
        /** The bounds are too wide to tell. */
        UNKNOWN
    }

    /** How the computation ended, in the order of the library's codes. The bounds are valid in every case. */
    public enum Outcome {
        /** A reason of a newer library. */
        OTHER,
        CONVERGED, PRECISION_LIMIT, ITERATION_LIMIT, TIME_LIMIT, CANCELLED
    }

    private final Enclosure value;
    private final Verdict verdict;
    private final Outcome outcome;
    private final double[] lower, upper;

    Answer(Abi.cb_answer answer, double[] lower, double[] upper) {
        value = new Enclosure(answer.lower, answer.upper);
        verdict = answer.verdict < Verdict.values().length ? Verdict.values()[answer.verdict] : Verdict.UNKNOWN;
        outcome = answer.outcome < Outcome.values().length ? Outcome.values()[answer.outcome] : Outcome.OTHER;
        this.lower = lower;
        this.upper = upper;
    }

    /** The value in the initial states, or of the filter. For a threshold, the quantity that was compared. */
    public Enclosure value() {
        return value;
    }

    /** Whether the property holds, if it is a condition. */
    public Verdict verdict() {
        return verdict;
    }

    /** Whether the precision was reached, or why not. */
    public Outcome outcome() {
        return outcome;
    }

    /** The bounds from one state, before any filter. Only the states of the value need reach the precision. */
    public Enclosure at(int state) {
        return new Enclosure(lower[state], upper[state]);
    }

    @Override
    public String toString() {
        String text = (verdict == Verdict.NONE ? "" : verdict + ": ") + value + " (" + outcome + ")";
        return text.toLowerCase(Locale.ROOT);
    }
}
