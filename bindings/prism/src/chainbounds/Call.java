package chainbounds;

import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import com.sun.jna.Structure;
import java.lang.ref.Reference;
import java.util.ArrayList;
import java.util.List;

/** One call of the library, with the native memory that its structs point to. */
final class Call implements AutoCloseable {
    static final Abi LIBRARY = Abi.load();

    private final List<Memory> blocks = new ArrayList<>();
    private final List<Structure> structs = new ArrayList<>();

    static void succeed(int status) {
        if (status != Abi.CB_OK) {
            throw new ChainBoundsException(status, LIBRARY.cb_last_error(), LIBRARY.cb_last_error_state());
        }
    }

    /** C would silently end the text at a NUL. */
    static String text(String text) {
        if (text.indexOf('\0') >= 0) {
            throw new IllegalArgumentException("the text holds a NUL character");
        }
        return text;
    }

    static <T extends Structure> T sized(T struct) {
        struct.writeField("size", (long) struct.size());
        return struct;
    }

    Pointer copy(int[] values, int count) {
        Memory block = allocate((long) count * Integer.BYTES);
        block.write(0, values, 0, count);
        return block;
    }

    Pointer copy(double[] values, int count) {
        Memory block = allocate((long) count * Double.BYTES);
        block.write(0, values, 0, count);
        return block;
    }

    Pointer copy(String text) {
        byte[] bytes = Native.toByteArray(text(text), "UTF-8");
        Memory block = allocate(bytes.length);
        block.write(0, bytes, 0, bytes.length);
        return block;
    }

    /** The address of a finished struct, for a field of another. */
    Pointer address(Structure struct) {
        structs.add(struct);
        struct.write();
        return struct.getPointer();
    }

    private Memory allocate(long bytes) {
        Memory block = new Memory(Math.max(bytes, 1));
        blocks.add(block);
        return block;
    }

    @Override
    public void close() {
        blocks.forEach(Memory::close);
        Reference.reachabilityFence(structs);
    }
}
