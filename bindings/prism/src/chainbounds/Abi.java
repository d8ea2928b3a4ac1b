package chainbounds;

import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import com.sun.jna.Structure;
import com.sun.jna.Structure.FieldOrder;
import com.sun.jna.ptr.PointerByReference;
import java.util.Map;

/** The part of chainbounds.h that this package uses, under the same names. A size_t is a long. */
interface Abi extends Library {
    int CB_ABI_VERSION = 1;
    int CB_OK = 0;
    int CB_DTMC = 1;
    int CB_CTMC = 2;
    int CB_TRIPLETS = 3;

    int cb_abi_version();
    String cb_last_error();
    long cb_last_error_state();
    int cb_format_interval(double lower, double upper, int digits, byte[] buffer, long capacity, Pointer size);

    int cb_model_new(cb_matrix lower, cb_matrix upper, cb_model_options options, PointerByReference model);
    int cb_model_set_label(Pointer model, String name, byte[] states, long length);
    int cb_model_add_reward(Pointer model, cb_reward reward);
    int cb_model_add_variable(Pointer model, String name, long[] values, long length, int isBoolean);
    void cb_model_free(Pointer model);

    int cb_check(Pointer model, String property, Pointer method, cb_options options, PointerByReference result);
    int cb_result_get_answer(Pointer result, cb_answer answer);
    int cb_result_get_bounds(Pointer result, double[] lower, double[] upper, long capacity);
    void cb_result_free(Pointer result);

    @FieldOrder({"size", "layout", "base", "row_bits", "column_bits", "states", "entries", "rows", "row_stride",
                 "columns", "column_stride", "values", "value_stride"})
    final class cb_matrix extends Structure {
        public long size;
        public int layout, base, row_bits, column_bits;
        public long states, entries;
        public Pointer rows;
        public long row_stride;
        public Pointer columns;
        public long column_stride;
        public Pointer values;
        public long value_stride;
    }

    @FieldOrder({"size", "chain_type", "lower_only", "row_sum_tolerance"})
    final class cb_model_options extends Structure {
        public long size;
        public int chain_type, lower_only;
        public double row_sum_tolerance;
    }

    @FieldOrder({"size", "name", "states", "state_lower", "state_upper", "transition_lower", "transition_upper"})
    final class cb_reward extends Structure {
        public long size;
        public Pointer name;
        public long states;
        public Pointer state_lower, state_upper, transition_lower, transition_upper;
    }

    @FieldOrder({"size", "precision", "time_limit", "max_iterations", "threads", "witness", "focus", "focus_length",
                 "progress", "user_data"})
    final class cb_options extends Structure {
        public long size;
        public double precision, time_limit;
        public long max_iterations;
        public int threads, witness;
        public Pointer focus;
        public long focus_length;
        public Pointer progress, user_data;
    }

    @FieldOrder({"size", "lower", "upper", "verdict", "outcome"})
    final class cb_answer extends Structure {
        public long size;
        public double lower, upper;
        public int verdict, outcome;
    }

    /** Loads the library that CHAINBOUNDS_LIBRARY names, or else the one on the system's path. */
    static Abi load() {
        if (Native.SIZE_T_SIZE != Long.BYTES) {
            throw new UnsatisfiedLinkError("chainbounds needs a 64-bit Java");
        }
        String named = System.getenv().getOrDefault("CHAINBOUNDS_LIBRARY", "");
        String name = named.isEmpty() ? "chainbounds" : new java.io.File(named).getAbsolutePath();
        Abi library = Native.load(name, Abi.class, Map.of(OPTION_STRING_ENCODING, "UTF-8"));
        int found = library.cb_abi_version();
        if (found != CB_ABI_VERSION) {
            throw new UnsatisfiedLinkError(name + " has ABI version " + found + ", not " + CB_ABI_VERSION);
        }
        return library;
    }
}
