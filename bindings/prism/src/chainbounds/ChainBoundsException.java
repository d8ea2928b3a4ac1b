package chainbounds;

import java.util.OptionalInt;

/** A refusal by the library. */
public final class ChainBoundsException extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** The CB_ERROR_ codes, in their order from 1. */
    public enum Kind {
        /** A code of a newer library. */
        OTHER,
        ARGUMENT, MODEL, SYNTAX, UNSUPPORTED, IO, LIMIT, MEMORY, CALLBACK, FLOATING_POINT_MODE, INTERNAL
    }

    private final Kind kind;
    private final long state;

    ChainBoundsException(int status, String message, long state) {
        super(message);
        this.kind = status > 0 && status < Kind.values().length ? Kind.values()[status] : Kind.OTHER;
        this.state = state;
    }

    /** What kind of mistake it was. */
    public Kind kind() {
        return kind;
    }

    /** The state at fault, if there is one. */
    public OptionalInt state() {
        return state < 0 ? OptionalInt.empty() : OptionalInt.of((int) state);
    }
}
