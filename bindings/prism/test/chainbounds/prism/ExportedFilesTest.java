package chainbounds.prism;

import static chainbounds.Checks.check;
import static chainbounds.Checks.checkSharp;

import chainbounds.MarkovModel;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import prism.ModelType;
import prism.Prism;

/** The real PRISM loads what the command line writes. The arguments are that command and an empty folder. */
public final class ExportedFilesTest {
    private ExportedFilesTest() {}

    private static final String COST = "R{\"cost\"}=? [ S ]";

    private static String command;
    private static Path folder;

    public static void main(String[] arguments) throws Exception {
        command = arguments[0];
        folder = Path.of(arguments[1]);

        // Being down costs 9, and each repair 2.
        convert("point", "DTMC", "0 0 0.75", "0 1 0.25", "1 0 0.5", "1 1 0.5");
        confirm("point-copy", ModelType.DTMC, COST, 10.0 / 3);
        convert("rates", "CTMC", "0 1 0.25", "1 0 0.5");
        confirm("rates-copy", ModelType.CTMC, COST, 10.0 / 3);

        convert("interval", "IDTMC", "0 0 [0.75,0.875]", "0 1 [0.125,0.25]", "1 0 [0.5,0.75]", "1 1 [0.25,0.5]");
        confirm("interval-copy", ModelType.IDTMC, "Pmax=? [ F<=2 \"down\" ]", 7.0 / 16);
        run("check", "interval.pexp", "-p", COST, "--witness", "dtmc.tra");
        confirm("dtmc-min", ModelType.DTMC, COST, 1.5);
        confirm("dtmc-max", ModelType.DTMC, COST, 10.0 / 3);

        // PRISM has no interval CTMCs, but their witnesses are point chains.
        convert("uncertain", "CTMC", "0 1 [1,2]", "1 0 [4,8]");
        run("check", "uncertain.pexp", "-p", COST, "--witness", "ctmc.tra");
        confirm("ctmc-min", ModelType.CTMC, COST, 25.0 / 9);
        confirm("ctmc-max", ModelType.CTMC, COST, 17.0 / 3);
        System.out.println("PRISM confirmed the converted files and the witnesses.");
    }

    private static void convert(String stem, String type, String... transitions) throws Exception {
        Files.writeString(folder.resolve(stem + ".pexp"), String.join("\n",
                "# Transitions (" + type + ")", "2 " + transitions.length, String.join("\n", transitions), "",
                "# Labels", "0=\"init\" 1=\"down\"", "0: 0", "1: 1", "",
                "# Reward structure \"cost\"", "# State rewards", "2 1", "1 9", "",
                "# Reward structure \"cost\"", "# Transition rewards", "2 1", "1 0 2", ""));
        run("convert", stem + ".pexp", stem + "-copy.tra");
    }

    private static void run(String... arguments) throws Exception {
        List<String> line = new ArrayList<>(List.of(arguments));
        line.add(0, command);
        Process process = new ProcessBuilder(line).directory(folder.toFile())
                .inheritIO().redirectOutput(ProcessBuilder.Redirect.DISCARD).start();
        check(process.waitFor() == 0, line);
    }

    /** PRISM finds the value in the files, and so do we in what PRISM has read. */
    private static void confirm(String stem, ModelType type, String property, double value) throws Exception {
        Prism prism = PrismAdapterTest.start();
        prism.loadModelFromExplicitFiles(null, file(stem, "tra"), file(stem, "lab"),
                List.of(file(stem, "srew")), List.of(file(stem, "trew")), null);
        check(prism.getModelType() == type, stem);
        try (MarkovModel model = PrismAdapter.convert(prism)) {
            checkSharp(model.check(property).value(), value, value);
            PrismAdapterTest.checkAgreement(prism, model, property);
        }
    }

    private static File file(String stem, String suffix) {
        return folder.resolve(stem + "." + suffix).toFile();
    }
}
