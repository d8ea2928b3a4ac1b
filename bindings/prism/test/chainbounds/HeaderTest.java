package chainbounds;

import static chainbounds.Checks.check;

import com.sun.jna.Pointer;
import com.sun.jna.Structure;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Keeps the declarations in step with the header, whose path is the argument. */
public final class HeaderTest {
    private HeaderTest() {}

    /** For each Java type, the C types that it may stand for. */
    private static final Map<String, String> C_TYPES = Map.of(
            "void", "void ", "int", "(cb_status|u?int32_t) ", "long", "(size_t|u?int64_t) ", "double", "double ",
            "String", "const char \\*", "byte[]", "(char|const uint8_t) \\*", "double[]", "double \\*",
            "long[]", "const int64_t \\*",
            "Pointer", "([\\w ]+ \\*|cb_\\w+_callback )", "PointerByReference", "struct \\w+ \\*\\*");

    private static final StringBuilder ASSERTIONS = new StringBuilder("#include <chainbounds.h>\n");

    public static void main(String[] arguments) throws Exception {
        Path path = Path.of(arguments[0]).toAbsolutePath();
        String header = Files.readString(path);
        for (Method method : Abi.class.getDeclaredMethods()) {
            if (!Modifier.isStatic(method.getModifiers())) {
                String parameters = Arrays.stream(method.getParameterTypes())
                        .map(type -> cType(type) + "\\w+").collect(Collectors.joining(",\\s+"));
                String list = parameters.isEmpty() ? "void" : parameters;
                String prototype = "\n" + cType(method.getReturnType()) + method.getName() + "\\(" + list + "\\);";
                check(Pattern.compile(prototype).matcher(header).find(), method);
            }
        }
        for (Field constant : Abi.class.getDeclaredFields()) {
            assertInC(constant.getName(), constant.getInt(null));
        }
        assertCodes("CB_ERROR_", ChainBoundsException.Kind.values());
        assertCodes("CB_VERDICT_", Answer.Verdict.values());
        assertCodes("CB_", Answer.Outcome.values());
        for (Class<?> struct : Abi.class.getDeclaredClasses()) {
            checkStruct(struct.asSubclass(Structure.class), header);
        }

        Process compiler = new ProcessBuilder("cc", "-std=c11", "-fsyntax-only", "-I" + path.getParent(), "-xc", "-")
                .inheritIO().redirectInput(ProcessBuilder.Redirect.PIPE).start();
        try (var input = compiler.getOutputStream()) {
            input.write(ASSERTIONS.toString().getBytes(StandardCharsets.UTF_8));
        }
        check(compiler.waitFor() == 0, "a constant or a layout differs from the header");
        System.out.println("The Java declarations match the header.");
    }

    private static void checkStruct(Class<? extends Structure> type, String header) throws Exception {
        String name = type.getSimpleName();
        assertInC("sizeof(" + name + ")", Structure.newInstance(type).size());
        for (Field field : type.getDeclaredFields()) {
            String declaration = "struct " + name + " \\{[^}]*\n  " + cType(field.getType()) + field.getName() + ";";
            check(Pattern.compile(declaration).matcher(header.replaceAll("//.*", "")).find(), field);
            assertInC("offsetof(" + name + ", " + field.getName() + ")", offset(type, field));
        }
    }

    /** JNA does not tell its offsets, so this finds where it writes a value without a zero byte. */
    private static int offset(Class<? extends Structure> type, Field field) {
        Map<Class<?>, Object> ones = Map.of(
                int.class, -1, long.class, -1L, double.class, Math.PI, Pointer.class, new Pointer(-1));
        Structure struct = Structure.newInstance(type);
        struct.writeField(field.getName(), ones.get(field.getType()));
        int offset = 0;
        while (struct.getPointer().getByte(offset) == 0) {
            offset++;
        }
        return offset;
    }

    private static String cType(Class<?> type) {
        String name = type.getSimpleName();
        return C_TYPES.getOrDefault(name, "(const )?struct " + name + " \\*");
    }

    private static void assertCodes(String prefix, Enum<?>[] codes) {
        for (Enum<?> code : codes) {
            if (!code.name().equals("OTHER")) {
                assertInC(prefix + code.name(), code.ordinal());
            }
        }
    }

    private static void assertInC(String expression, int value) {
        ASSERTIONS.append("_Static_assert(" + expression + " == " + value + ", \"" + expression + "\");\n");
    }
}
