package chainbounds;

import static chainbounds.Call.LIBRARY;
import static chainbounds.Call.succeed;

import com.sun.jna.Pointer;
import com.sun.jna.ptr.PointerByReference;
import java.util.BitSet;

/** A set of Markov chains with labels and rewards. Close it to free it. Calls from several threads take turns. */
public final class MarkovModel implements AutoCloseable {
    private final int states;
    private Pointer handle;

    private MarkovModel(int chainType, int states, Transitions transitions) {
        if (states < 0) {
            throw new IllegalArgumentException("the number of states is " + states);
        }
        this.states = states;
        Abi.cb_model_options options = Call.sized(new Abi.cb_model_options());
        options.chain_type = chainType;
        try (Call call = new Call()) {
            Abi.cb_matrix[] bounds = transitions.matrices(call, states);
            PointerByReference made = new PointerByReference();
            succeed(LIBRARY.cb_model_new(bounds[0], bounds[1], options, made));
            handle = made.getValue();
        }
    }

    /** The discrete-time chains within the given probabilities. A state without transitions is absorbing. */
    public static MarkovModel dtmc(int states, Transitions probabilities) {
        return new MarkovModel(Abi.CB_DTMC, states, probabilities);
    }

    /** The continuous-time chains within the given rates. */
    public static MarkovModel ctmc(int states, Transitions rates) {
        return new MarkovModel(Abi.CB_CTMC, states, rates);
    }

    /** The number of states. */
    public int states() {
        return states;
    }

    /** Adds or replaces a label. "init" sets the initial states; until then it is state 0. */
    public synchronized void setLabel(String name, BitSet members) {
        if (members.length() > states) {
            throw new IllegalArgumentException("state " + (members.length() - 1) + " is not among the " + states);
        }
        byte[] flags = new byte[states];
        members.stream().forEach(state -> flags[state] = 1);
        succeed(LIBRARY.cb_model_set_label(handle(), Call.text(name), flags, states));
    }

    /** Appends a variable that properties can use, with its value in each state: 0 or 1 if it is Boolean. */
    public synchronized void addVariable(String name, long[] values, boolean isBoolean) {
        succeed(LIBRARY.cb_model_add_variable(handle(), Call.text(name), values, values.length, isBoolean ? 1 : 0));
    }

    /**
     * Appends a reward structure.
     *
     * @param name its name, which may be empty
     * @param byState what each state earns per step or unit of time; may be null
     * @param byJump what transitions earn; may be null. A pair of states that the model repeats is listed once for
     *     all, or once for each in order.
     */
    public synchronized void addReward(String name, double[] byState, Transitions byJump) {
        try (Call call = new Call()) {
            Abi.cb_reward reward = Call.sized(new Abi.cb_reward());
            reward.name = call.copy(name);
            reward.states = byState == null ? states : byState.length;
            reward.state_lower = byState == null ? null : call.copy(byState, byState.length);
            if (byJump != null) {
                Abi.cb_matrix[] bounds = byJump.matrices(call, states);
                reward.transition_lower = call.address(bounds[0]);
                reward.transition_upper = bounds[1] == null ? null : call.address(bounds[1]);
            }
            succeed(LIBRARY.cb_model_add_reward(handle(), reward));
        }
    }

    /** Bounds a property in PRISM's syntax, such as {@code S=? [ "down" ]}, with the default options. */
    public Answer check(String property) {
        return check(property, new Options());
    }

    /** Bounds a property in PRISM's syntax. */
    public synchronized Answer check(String property, Options options) {
        PointerByReference result = new PointerByReference();
        succeed(LIBRARY.cb_check(handle(), Call.text(property), null, options.struct(), result));
        try {
            Abi.cb_answer answer = Call.sized(new Abi.cb_answer());
            double[] lower = new double[states], upper = new double[states];
            succeed(LIBRARY.cb_result_get_answer(result.getValue(), answer));
            succeed(LIBRARY.cb_result_get_bounds(result.getValue(), lower, upper, states));
            return new Answer(answer, lower, upper);
        } finally {
            LIBRARY.cb_result_free(result.getValue());
        }
    }

    @Override
    public synchronized void close() {
        LIBRARY.cb_model_free(handle);
        handle = null;
    }

    private Pointer handle() {
        if (handle == null) {
            throw new IllegalStateException("the model is closed");
        }
        return handle;
    }
}
