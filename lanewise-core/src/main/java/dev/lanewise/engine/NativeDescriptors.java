package dev.lanewise.engine;

import dev.lanewise.backend.FrameLayout;
import dev.lanewise.ir.Memory;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Tells machine code where a batch's memories are. The batch keeps them reachable until it is released. */
final class NativeDescriptors {
    private static final int BYTES = FrameLayout.DESCRIPTOR_BYTES;

    private NativeDescriptors() {}

    /** Writes the descriptors of constant handles. Returns the directory of all others, which the caller must keep. */
    static @Nullable NativeBlock write(
            Batch batch, FrameLayout layout, NativeBlock frame, @Nullable NativeBlock spare) {
        for (Map.Entry<Integer, Integer> entry : layout.memories().entrySet()) {
            write(frame.bytes, entry.getValue(), batch.view(entry.getKey()));
        }
        if (!layout.dynamicHandles()) {
            return null;
        }
        List<Memory> memories = batch.plan.prepared().program().memories();
        int entries = memories.size();
        for (Memory memory : memories) {
            entries += batch.memories.elements(memory);
        }
        NativeBlock directory =
                spare != null && spare.bytes.capacity() >= entries * BYTES ? spare : new NativeBlock(entries * BYTES);
        int next = memories.size();
        for (int index = 0; index < memories.size(); index++) {
            int elements = Math.min(batch.memories.elements(memories.get(index)), entries - next);
            directory.bytes.putLong(index * BYTES, directory.address + (long) next * BYTES);
            directory.bytes.putInt(index * BYTES + 8, elements);
            for (int element = 0; element < elements; element++) {
                write(directory.bytes, next++ * BYTES, batch.view(index | element << Memory.ELEMENT_SHIFT));
            }
        }
        frame.bytes.putLong(FrameLayout.DIRECTORY, directory.address);
        return directory;
    }

    private static void write(ByteBuffer into, int offset, View view) {
        into.putLong(offset, view.storage().address() + 4L * view.base());
        into.putInt(offset + 8, view.bytes());
        into.putInt(offset + 12, view.owner() == View.Owner.WORKGROUP ? 4 * view.limit() : 0);
    }
}
