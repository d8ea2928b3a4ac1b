package chainbounds.prism;

import static chainbounds.Checks.check;
import static chainbounds.Checks.checkNear;
import static chainbounds.Checks.checkSharp;
import static chainbounds.Checks.thrown;

import chainbounds.MarkovModel;
import prism.Prism;
import prism.PrismDevNullLog;
import prism.PrismException;

/** Tests the adapter in the real PRISM, against closed forms and PRISM's own answers. */
public final class PrismAdapterTest {
    private PrismAdapterTest() {}

    public static void main(String[] arguments) throws PrismException {
        parallelActions();
        queue();
        intervals();
        vanishingEdges();
        initialStatesAndDeadlocks();
        refusals();
        System.out.println("The adapter passed in PRISM " + Prism.getVersion() + ".");
    }

    static Prism start() throws PrismException {
        Prism prism = new Prism(new PrismDevNullLog());
        prism.initialise();
        prism.setEngine(Prism.EXPLICIT);
        prism.setTermCritParam(1e-9);
        return prism;
    }

    private static Prism load(String... lines) throws PrismException {
        Prism prism = start();
        prism.loadPRISMModel(prism.parseModelString(String.join("\n", lines)));
        return prism;
    }

    static void checkAgreement(Prism prism, MarkovModel model, String... properties) throws PrismException {
        for (String property : properties) {
            double theirs = (Double) prism.modelCheck(property).getResult();
            checkNear(model.check(property).value(), theirs, theirs);
        }
    }

    /** Two actions lead to one state, and only the second earns. */
    private static void parallelActions() throws PrismException {
        Prism prism = load("dtmc module m s : [0..2];",
                "[a] s=0 -> 0.5:(s'=1) + 0.5:true; [b] s=0 -> 0.25:(s'=2) + 0.75:(s'=1); [] s>0 -> true; endmodule",
                "label \"one\" = s=1; label \"end\" = s>0;",
                "rewards s=0 : 3; endrewards rewards \"b\" [b] true : 6; endrewards",
                "rewards \"debt\" s=0 : -3; [a] true : -6; endrewards");
        try (MarkovModel model = PrismAdapter.convert(prism)) {
            checkSharp(model.check("P=? [ F \"one\" ]").value(), 5.0 / 6, 5.0 / 6);
            checkSharp(model.check("R{\"b\"}=? [ F \"end\" ]").value(), 4, 4);
            checkSharp(model.check("R{\"debt\"}=? [ F \"end\" ]").value(), -8, -8);
            checkAgreement(prism, model, "R{1}=? [ F \"end\" ]", "R{\"b\"}=? [ C<=3 ]", "P=? [ F<=2 \"one\" ]");
        }
    }

    private static void queue() throws PrismException {
        Prism prism = load("ctmc const int n = 5; formula free = n - q; module m q : [0..n];",
                "[arrive] q<n -> 1:(q'=q+1); [lose] q=n -> 1:true; [serve] q>0 -> 2:(q'=q-1); endmodule",
                "label \"full\" = q=n; rewards \"length\" true : q; endrewards",
                "rewards \"lost\" [lose] true : 1; endrewards");
        try (MarkovModel model = PrismAdapter.convert(prism)) {
            checkSharp(model.check("R{\"lost\"}=? [ S ]").value(), 1.0 / 63, 1.0 / 63);
            checkAgreement(prism, model, "S=? [ \"full\" ]", "P=? [ F<=10 \"full\" ]", "R{\"length\"}=? [ I=2 ]",
                    "R{\"lost\"}=? [ C<=20 ]", "R{\"length\"}=? [ F \"full\" ]", "P=? [ q<3 U[1,2] q=1 ]");
            model.setLabel("tight", PrismAdapter.states(prism, "free < 2 & !\"full\""));
            checkSharp(model.check("S=? [ \"tight\" ]").value(), 2.0 / 63, 2.0 / 63);
        }
        for (String wrong : new String[] {"q+1", "q=0; q=1", "P>0.5 [ X q=0 ]", "S>0.5 [ q=0 ]", "R<1 [ F q=0 ]"}) {
            thrown(PrismException.class, () -> PrismAdapter.states(prism, wrong));
        }
    }

    private static void intervals() throws PrismException {
        Prism prism = load("dtmc module m down : bool;",
                "[run] !down -> [0.125,0.25]:(down'=true) + [0.75,0.875]:true;",
                "[fix] down -> [0.5,0.75]:(down'=false) + [0.25,0.5]:true; endmodule",
                "label \"down\" = down; rewards \"steps\" true : 1; endrewards",
                "rewards \"bill\" [fix] true : 21; endrewards");
        try (MarkovModel model = PrismAdapter.convert(prism)) {
            checkAgreement(prism, model, "Pmin=? [ F<=3 \"down\" ]", "Pmax=? [ F<=3 \"down\" ]",
                    "R{\"steps\"}min=? [ F \"down\" ]", "R{\"steps\"}max=? [ F \"down\" ]");
            checkSharp(model.check("S=? [ down ]").value(), 1.0 / 7, 1.0 / 3);
            checkSharp(model.check("R{\"bill\"}=? [ S ]").value(), 3, 7);
        }
    }

    /** One edge may be absent, and another, which would earn, always is. */
    private static void vanishingEdges() throws PrismException {
        Prism prism = load("dtmc module m s : [0..2];",
                "[go] s=0 -> [0,0]:(s'=2) + [0,0.5]:true + [0.5,1]:(s'=1); [] s>0 -> true; endmodule",
                "label \"one\" = s=1; rewards [go] true : 3; endrewards");
        try (MarkovModel model = PrismAdapter.convert(prism)) {
            checkSharp(model.check("R=? [ F \"one\" ]").value(), 3, 6);
        }
    }

    private static void initialStatesAndDeadlocks() throws PrismException {
        Prism prism = load("ctmc module m s : [0..3]; [] s>0 -> 2:(s'=s-1); endmodule init s>=2 endinit",
                "rewards [] true : 1; endrewards");
        try (MarkovModel model = PrismAdapter.convert(prism)) {
            checkSharp(model.check("T=? [ F \"deadlock\" ]").value(), 1, 1.5);
            checkSharp(model.check("R=? [ S ]").value(), 0, 0);
            int last = PrismAdapter.states(prism, "s=1").nextSetBit(0);
            checkSharp(model.check("filter(range, T=? [ F \"deadlock\" ])").at(last), 0.5, 0.5);
        }
    }

    private static void refusals() throws PrismException {
        thrown(PrismException.class, () -> PrismAdapter.convert(start()));
        Prism choices = load("mdp module m s : bool; [] true -> (s'=!s); endmodule");
        check(thrown(PrismException.class, () -> PrismAdapter.convert(choices)).getMessage().contains("MDP"), "type");
        Prism symbolic = load("dtmc module m s : bool; [] true -> (s'=!s); endmodule");
        symbolic.setEngine(Prism.HYBRID);
        PrismException engine = thrown(PrismException.class, () -> PrismAdapter.convert(symbolic));
        check(engine.getMessage().contains("explicit"), engine);
    }
}
