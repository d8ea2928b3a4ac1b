package chainbounds.prism;

import chainbounds.MarkovModel;
import chainbounds.Transitions;
import explicit.DTMC;
import explicit.IDTMC;
import explicit.Model;
import explicit.StateModelChecker;
import explicit.rewards.ConstructRewards;
import explicit.rewards.Rewards;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import parser.State;
import parser.ast.Expression;
import parser.ast.ExpressionLabel;
import parser.ast.PropertiesFile;
import parser.type.TypeBool;
import parser.type.TypeInt;
import prism.ModelInfo;
import prism.ModelType;
import prism.Prism;
import prism.PrismException;
import prism.PrismNotSupportedException;
import prism.RewardGenerator;

/** Copies the DTMCs, interval DTMCs and CTMCs of PRISM's explicit engine. States keep their numbers. */
public final class PrismAdapter {
    private PrismAdapter() {}

    /** Copies the loaded model with its variables, labels and rewards. PRISM builds it first if it has to. */
    public static MarkovModel convert(Prism prism) throws PrismException {
        Model<Double> built = built(prism);
        MarkovModel model = convert(built);
        try {
            StateModelChecker checker = checker(prism, null);
            Set<String> names = new LinkedHashSet<>(prism.getModelInfo().getLabelNames());
            names.removeAll(built.getLabels());
            for (String name : names) {
                model.setLabel(name, checker.checkExpression(built, new ExpressionLabel(name), null).getBitSet());
            }
            addVariables(model, built.getStatesList(), prism.getModelInfo());
            addRewards(model, built, prism);
            return model;
        } catch (PrismException | RuntimeException failure) {
            model.close();
            throw failure;
        }
    }

    /** Copies a built model with its initial states, its deadlocks and the labels that are attached to it. */
    public static MarkovModel convert(Model<Double> built) throws PrismException {
        requireChain(built.getModelType());
        Transitions transitions = new Transitions();
        forEachTransition(built, (source, index, target, lower, upper) ->
                transitions.add(source, target, lower, upper));
        int states = built.getNumStates();
        MarkovModel model = built.getModelType() == ModelType.CTMC
                ? MarkovModel.ctmc(states, transitions)
                : MarkovModel.dtmc(states, transitions);
        try {
            built.getLabelToStatesMap().forEach(model::setLabel);
            model.setLabel("init", setOf(built.getInitialStates()));
            model.setLabel("deadlock", setOf(built.getDeadlockStates()));
            return model;
        } catch (RuntimeException failure) {
            model.close();
            throw failure;
        }
    }

    /** Appends a reward structure of {@code built} to its copy. */
    public static void addReward(MarkovModel model, String name, Model<Double> built, Rewards<Double> rewards) {
        double[] byState = new double[built.getNumStates()];
        for (int state = 0; state < byState.length; state++) {
            byState[state] = rewards.getStateReward(state);
        }
        Transitions byJump = new Transitions();
        if (rewards.hasTransitionRewards()) {
            // Zeros are listed too: only the order tells apart two actions that lead to one state.
            forEachTransition(built, (source, index, target, lower, upper) ->
                    byJump.add(source, target, rewards.getTransitionReward(source, index)));
        }
        model.addReward(name, byState, rewards.hasTransitionRewards() ? byJump : null);
    }

    /**
     * The states of the loaded model in which PRISM finds that a condition such as {@code x>2 & !broken} holds, for
     * {@link MarkovModel#setLabel}. The copy does not know the model's constants or formulas.
     */
    public static BitSet states(Prism prism, String condition) throws PrismException {
        Model<Double> built = built(prism);
        PropertiesFile parsed = prism.parsePropertiesString(condition);
        Expression expression = parsed.getNumProperties() == 1 ? parsed.getProperty(0) : null;
        // PRISM would evaluate a nested operator numerically, without a proof.
        if (expression == null || !(expression.getType() instanceof TypeBool)
                || expression.computeProbNesting(parsed) > 0) {
            throw new PrismException("\"" + condition + "\" is not one condition on variables and labels");
        }
        return checker(prism, parsed).checkExpression(built, expression, null).getBitSet();
    }

    private static Model<Double> built(Prism prism) throws PrismException {
        if (prism.getModelInfo() == null) {
            throw new PrismException("no model is loaded");
        }
        requireChain(prism.getModelType());
        if (prism.getCurrentEngine() != Prism.PrismEngine.EXPLICIT) {
            throw new PrismNotSupportedException("chainbounds needs the explicit engine: setEngine(Prism.EXPLICIT)");
        }
        prism.buildModelIfRequired();
        @SuppressWarnings("unchecked") // The explicit engine computes in doubles.
        Model<Double> built = (Model<Double>) prism.getBuiltModelExplicit();
        return built;
    }

    private static void requireChain(ModelType type) throws PrismException {
        if (!List.of(ModelType.DTMC, ModelType.IDTMC, ModelType.CTMC).contains(type)) {
            throw new PrismNotSupportedException("chainbounds takes a DTMC, an IDTMC or a CTMC, not the type " + type);
        }
    }

    private static StateModelChecker checker(Prism prism, PropertiesFile properties) throws PrismException {
        StateModelChecker checker = StateModelChecker.createModelChecker(prism.getModelType(), prism);
        checker.setModelCheckingInfo(prism.getModelInfo(), properties, prism.getRewardGenerator());
        return checker;
    }

    private static void addVariables(MarkovModel model, List<State> states, ModelInfo info) throws PrismException {
        for (int index = 0; states != null && index < info.getNumVars(); index++) {
            boolean isBoolean = info.getVarType(index) instanceof TypeBool;
            if (isBoolean || info.getVarType(index) instanceof TypeInt) {
                long[] values = new long[states.size()];
                for (int state = 0; state < values.length; state++) {
                    Object value = states.get(state).varValues[index];
                    values[state] = isBoolean ? ((Boolean) value ? 1 : 0) : ((Number) value).longValue();
                }
                model.addVariable(info.getVarName(index), values, isBoolean);
            }
        }
    }

    private static void addRewards(MarkovModel model, Model<Double> built, Prism prism) throws PrismException {
        @SuppressWarnings("unchecked") // As the model.
        RewardGenerator<Double> generator = (RewardGenerator<Double>) prism.getRewardGenerator();
        ConstructRewards constructor = new ConstructRewards(prism);
        constructor.allowNegativeRewards();
        // Averaging over a row would round, and has no meaning for intervals.
        constructor.setExpectedRewards(false);
        for (int index = 0; generator != null && index < generator.getNumRewardStructs(); index++) {
            String name = generator.getRewardStructName(index);
            Rewards<Double> rewards = constructor.buildRewardStructure(built, generator, index);
            addReward(model, name == null ? "" : name, built, rewards);
        }
    }

    private interface Visitor {
        /** {@code index} is the position of the transition in its row. */
        void visit(int source, int index, int target, double lower, double upper);
    }

    private static void forEachTransition(Model<Double> built, Visitor visitor) {
        for (int source = 0; source < built.getNumStates(); source++) {
            if (built instanceof IDTMC) {
                var row = ((IDTMC<Double>) built).getIntervalTransitionsIterator(source);
                for (int index = 0; row.hasNext(); index++) {
                    var entry = row.next();
                    var interval = entry.getValue();
                    visitor.visit(source, index, entry.getKey(), interval.getLower(), interval.getUpper());
                }
            } else {
                var row = ((DTMC<Double>) built).getTransitionsIterator(source);
                for (int index = 0; row.hasNext(); index++) {
                    var entry = row.next();
                    visitor.visit(source, index, entry.getKey(), entry.getValue(), entry.getValue());
                }
            }
        }
    }

    private static BitSet setOf(Iterable<Integer> states) {
        BitSet set = new BitSet();
        states.forEach(set::set);
        return set;
    }
}
