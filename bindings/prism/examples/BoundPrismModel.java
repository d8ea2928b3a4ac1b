import chainbounds.ChainBoundsException;
import chainbounds.MarkovModel;
import chainbounds.prism.PrismAdapter;
import java.io.File;
import java.io.FileNotFoundException;
import java.util.Arrays;
import prism.Prism;
import prism.PrismDevNullLog;
import prism.PrismException;

/** Has PRISM build a model, and prints our bounds on each property beside PRISM's own answer. */
public final class BoundPrismModel {
    private BoundPrismModel() {}

    public static void main(String[] arguments) {
        if (arguments.length < 2) {
            System.err.println("usage: BoundPrismModel MODEL.prism PROPERTY...");
            System.exit(2);
        }
        try {
            Prism prism = new Prism(new PrismDevNullLog());
            prism.initialise();
            prism.setEngine(Prism.EXPLICIT);
            prism.loadPRISMModel(prism.parseModelFile(new File(arguments[0])));
            try (MarkovModel model = PrismAdapter.convert(prism)) {
                for (String property : Arrays.copyOfRange(arguments, 1, arguments.length)) {
                    System.out.println(property);
                    System.out.println("  chainbounds: " + model.check(property));
                    System.out.println("  PRISM:       " + answerOf(prism, property));
                }
            }
            prism.closeDown();
        } catch (FileNotFoundException | PrismException | ChainBoundsException failure) {
            System.err.println("error: " + failure.getMessage());
            System.exit(1);
        }
    }

    private static String answerOf(Prism prism, String property) {
        try {
            return prism.modelCheck(property).getResult().toString();
        } catch (PrismException refusal) {
            return refusal.getMessage();
        }
    }
}
