package chainbounds;

import java.util.Arrays;

/** A list of transitions in any order, with probabilities, rates or rewards. States count from 0. */
public final class Transitions {
    private int count;
    private int[] sources = new int[16], targets = new int[16];
    private double[] lower = new double[16];
    // Null while all values are points.
    private double[] upper;

    /** Makes an empty list. */
    public Transitions() {}

    /** Adds a transition whose value is known. */
    public Transitions add(int source, int target, double value) {
        return add(source, target, value, value);
    }

    /** Adds a transition whose value lies in an interval. */
    public Transitions add(int source, int target, double least, double greatest) {
        if (count == sources.length) {
            grow(Math.addExact(count, count / 2));
        }
        if (upper == null && least != greatest) {
            upper = lower.clone();
        }
        sources[count] = source;
        targets[count] = target;
        lower[count] = least;
        if (upper != null) {
            upper[count] = greatest;
        }
        count++;
        return this;
    }

    private void grow(int capacity) {
        sources = Arrays.copyOf(sources, capacity);
        targets = Arrays.copyOf(targets, capacity);
        lower = Arrays.copyOf(lower, capacity);
        upper = upper == null ? null : Arrays.copyOf(upper, capacity);
    }

    /** The matrix of lower bounds, and that of upper bounds or null. They share their indices. */
    Abi.cb_matrix[] matrices(Call call, int states) {
        var rows = call.copy(sources, count);
        var columns = call.copy(targets, count);
        return Arrays.stream(new double[][] {lower, upper}).map(values -> {
            if (values == null) {
                return null;
            }
            Abi.cb_matrix matrix = Call.sized(new Abi.cb_matrix());
            matrix.layout = Abi.CB_TRIPLETS;
            matrix.row_bits = matrix.column_bits = Integer.SIZE;
            matrix.states = states;
            matrix.entries = count;
            matrix.rows = rows;
            matrix.columns = columns;
            matrix.values = call.copy(values, count);
            return matrix;
        }).toArray(Abi.cb_matrix[]::new);
    }
}
