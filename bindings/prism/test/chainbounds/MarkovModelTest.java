package chainbounds;

import static chainbounds.Checks.check;
import static chainbounds.Checks.checkSharp;
import static chainbounds.Checks.thrown;

import chainbounds.Answer.Outcome;
import chainbounds.Answer.Verdict;
import chainbounds.ChainBoundsException.Kind;
import java.util.BitSet;

/** Tests the JNA layer against closed forms. It needs no PRISM. */
public final class MarkovModelTest {
    private MarkovModelTest() {}

    public static void main(String[] arguments) {
        intervalChain();
        rewards();
        longChain();
        mistakes();
        System.out.println("The JNA layer passed.");
    }

    private static BitSet only(int state) {
        BitSet set = new BitSet();
        set.set(state);
        return set;
    }

    /** Fails at a rate from 1 to 2, and is repaired at one from 4 to 8. */
    private static MarkovModel machine() {
        MarkovModel model = MarkovModel.ctmc(2, new Transitions().add(0, 1, 1, 2).add(1, 0, 4, 8));
        model.setLabel("down", only(1));
        return model;
    }

    private static void intervalChain() {
        try (MarkovModel model = machine()) {
            Answer share = model.check("S=? [ \"down\" ]");
            checkSharp(share.value(), 1.0 / 9, 1.0 / 3);
            check(share.outcome() == Outcome.CONVERGED && share.verdict() == Verdict.NONE, share);
            check(share.value().toString(3).equals("[0.111, 0.334]"), share);
            checkSharp(model.check("Pmax=? [ F<=1 \"down\" ]").value(), -Math.expm1(-2), -Math.expm1(-2));
            checkSharp(model.check("T=? [ F \"down\" ]").at(1), 0, 0);
            check(model.check("S<0.5 [ \"down\" ]").verdict() == Verdict.TRUE, "true");
            check(model.check("S<0.2 [ \"down\" ]").verdict() == Verdict.MIXED, "mixed");

            model.addVariable("load", new long[] {1L << 40, -3}, false);
            model.addVariable("on", new long[] {1, 0}, true);
            checkSharp(model.check("S=? [ load = -3 & !on ]").value(), 1.0 / 9, 1.0 / 3);

            model.setLabel("init", only(1));
            model.setLabel("\u00fcber \u03bb", only(0));
            checkSharp(model.check("T=? [ F \"\u00fcber \u03bb\" ]").value(), 0.125, 0.25);
        }
    }

    private static void rewards() {
        Transitions twoWays = new Transitions().add(0, 1, 0.25).add(0, 1, 0.25).add(0, 0, 0.5);
        try (MarkovModel model = MarkovModel.dtmc(2, twoWays)) {
            model.setLabel("end", only(1));
            model.addReward("\u20ac", new double[] {3, 0}, null);
            model.addReward("", null, new Transitions().add(0, 1, 0).add(0, 1, 8));
            model.addReward("vague", new double[] {1, 0}, new Transitions().add(0, 0, 1, 2));
            checkSharp(model.check("R{\"\u20ac\"}=? [ F \"end\" ]").value(), 6, 6);
            checkSharp(model.check("R{2}=? [ F \"end\" ]").value(), 4, 4);
            checkSharp(model.check("R{\"vague\"}=? [ F \"end\" ]").value(), 3, 4);
        }
    }

    /** The list grows many times, and its first interval comes late. */
    private static void longChain() {
        Transitions line = new Transitions();
        for (int state = 0; state < 1000; state++) {
            line.add(state, state + 1, 1, state < 500 ? 1 : 2);
        }
        try (MarkovModel model = MarkovModel.ctmc(1001, line)) {
            model.setLabel("end", only(1000));
            Enclosure time = model.check("T=? [ F \"end\" ]", new Options().precision(1e-10).threads(1)).value();
            checkSharp(time, 750, 1000);
            check(time.upper() - time.lower() < 250 + 2e-7, time);

            String property = "P=? [ F<=900 \"end\" ]";
            Answer full = model.check(property), cut = model.check(property, new Options().maxIterations(3));
            check(cut.outcome() == Outcome.ITERATION_LIMIT, cut);
            check(cut.value().lower() <= full.value().lower() && full.value().upper() <= cut.value().upper(), cut);
            check(model.check(property, new Options().timeLimit(1e-9)).outcome() == Outcome.TIME_LIMIT, "time limit");
        }
    }

    private static void mistakes() {
        ChainBoundsException row = thrown(ChainBoundsException.class,
                () -> MarkovModel.dtmc(2, new Transitions().add(1, 0, 0.5)));
        check(row.kind() == Kind.MODEL && row.state().getAsInt() == 1 && row.getMessage().contains("0.5"), row);
        thrown(ChainBoundsException.class, () -> MarkovModel.dtmc(2, new Transitions().add(0, -1, 1)));
        thrown(ChainBoundsException.class, () -> MarkovModel.dtmc(0, new Transitions()));
        thrown(IllegalArgumentException.class, () -> new Options().timeLimit(0));

        MarkovModel model = machine();
        ChainBoundsException syntax = thrown(ChainBoundsException.class, () -> model.check("S=? ["));
        check(syntax.kind() == Kind.SYNTAX && syntax.state().isEmpty(), syntax);
        thrown(ChainBoundsException.class, () -> model.addReward("short", new double[1], null));
        thrown(IllegalArgumentException.class, () -> model.setLabel("far", only(2)));
        thrown(IllegalArgumentException.class, () -> model.setLabel("down\0", only(0)));
        Answer kept = model.check("S=? [ \"down\" ]");
        model.close();
        model.close();
        thrown(IllegalStateException.class, () -> model.check("true"));
        checkSharp(kept.at(0), 1.0 / 9, 1.0 / 3);
    }
}
