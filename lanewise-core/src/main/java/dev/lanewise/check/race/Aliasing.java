package dev.lanewise.check.race;

import dev.lanewise.check.Command;
import dev.lanewise.check.analysis.MemoryAccess;
import dev.lanewise.check.analysis.MemoryAccesses;
import dev.lanewise.image.CombinedImageSampler;
import dev.lanewise.image.Image;
import dev.lanewise.image.ImageView;
import dev.lanewise.image.TexelBuffer;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Program;
import dev.lanewise.lower.Lowered;
import dev.lanewise.lower.Resource;
import dev.lanewise.memory.AddressSpace;
import dev.lanewise.memory.Bindings;
import dev.lanewise.memory.BufferRange;
import dev.lanewise.memory.Descriptor;
import dev.lanewise.memory.Storage;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Finds the buffers and images of a command that share memory, by their addresses in this process. */
final class Aliasing {
    /** Which {@linkplain MemoryAccess#variable variables} a shader reaches, and which of them it may write. */
    record Uses(BitSet used, BitSet written) {
        static Uses of(Lowered shader) {
            MemoryAccesses accesses = new MemoryAccesses(shader.program(), false);
            int memories = shader.program().memories().size();
            Uses uses = new Uses(new BitSet(), new BitSet());
            uses.used.set(memories, memories + shader.resources().size());
            for (MemoryAccess access : accesses.all()) {
                if (accesses.onDevice(access)) {
                    boolean known = access.variable() != MemoryAccess.UNKNOWN;
                    int first = known ? access.variable() : access.isTexel() ? memories : 0;
                    int end = known
                            ? first + 1
                            : access.isTexel() ? memories + shader.resources().size() : memories;
                    uses.used.set(first, end);
                    if (access.writes()) {
                        uses.written.set(first, end);
                    }
                }
            }
            return uses;
        }
    }

    /** A buffer by its memory's index, or an image by its resource's, in the stage that has SPIR-V's number {@code stage}. */
    record Variable(int stage, boolean image, int index) {
        /** Stands for the attachments of a draw. */
        static final Variable ATTACHMENTS = new Variable(-1, true, -1);

        /** Emulating a device may add memories to a shader, which renumbers its {@linkplain MemoryAccess#variable variables}. */
        static Variable of(int stage, Program program, int variable) {
            int memories = program.memories().size();
            return new Variable(stage, variable >= memories, variable >= memories ? variable - memories : variable);
        }
    }

    /** The addresses from the lowest to the highest byte that a variable reaches.  */
    private static final class Extent {
        final Variable variable;
        final boolean written;
        long start = Long.MAX_VALUE;
        long end;

        Extent(Variable variable, boolean written) {
            this.variable = variable;
            this.written = written;
        }

        void add(Descriptor descriptor) {
            switch (descriptor) {
                case BufferRange range -> add(range.storage(), range.offset(), range.size());
                case TexelBuffer texels -> add(texels.range());
                case CombinedImageSampler combined -> add(combined.view());
                case ImageView view -> {
                    // Levels follow each other in memory.
                    Image image = view.image();
                    int first = image.offset(view.baseLevel(), 0, 0, 0, 0);
                    int after = view.baseLevel() + view.levels();
                    int last = after < image.shape().levels()
                            ? image.offset(after, 0, 0, 0, 0)
                            : image.storage().size();
                    add(image.storage(), first, last - first);
                }
                default -> {}
            }
        }

        private void add(Storage storage, int offset, int size) {
            if (size > 0) {
                long first = storage.address() + offset;
                start = Math.min(start, first);
                end = Math.max(end, first + size);
            }
        }

        boolean overlaps(Extent other) {
            return start < other.end && other.start < end;
        }
    }

    private Aliasing() {}

    /** Returns the variables that overlap another one or an attachment, where at least one of the two is written. */
    static Set<Variable> of(Command command) {
        List<Extent> extents = new ArrayList<>();
        for (Lowered shader : command.shaders()) {
            Uses uses = command.analysis(shader, Uses.class, Uses::of);
            for (int index = uses.used.nextSetBit(0); index >= 0; index = uses.used.nextSetBit(index + 1)) {
                Extent extent =
                        new Extent(Variable.of(shader.stage(), shader.program(), index), uses.written.get(index));
                descriptors(shader, index, command.bindings()).forEach(extent::add);
                extents.add(extent);
            }
        }
        for (ImageView view : AttachmentWrites.views(command.draw())) {
            extents.add(new Extent(Variable.ATTACHMENTS, true));
            extents.getLast().add(view);
        }
        Set<Variable> aliased = new HashSet<>();
        for (Extent written : extents) {
            for (int n = 0; written.written && n < extents.size(); n++) {
                Extent other = extents.get(n);
                if (!other.variable.equals(written.variable) && other.overlaps(written)) {
                    aliased.add(written.variable);
                    aliased.add(other.variable);
                }
            }
        }

        return aliased;
    }

    private static List<? extends Descriptor> descriptors(Lowered shader, int variable, Bindings bindings) {
        List<Memory> memories = shader.program().memories();
        if (variable >= memories.size()) {
            Resource resource = shader.resources().get(variable - memories.size());
            // An input attachment reads its own pixel, and the render pass says what orders that.
            boolean image = !resource.isBuffer() && resource.kind() != Resource.Kind.INPUT_ATTACHMENT;
            return image ? bindings.at(resource.set(), resource.binding()) : List.of();
        }
        Memory.Space space = memories.get(variable).space();
        if (space instanceof Memory.Buffer buffer) {
            return bindings.at(buffer.set(), buffer.binding());
        }
        return space == Memory.Simple.DEVICE_ADDRESS
                ? bindings.addresses().buffers().stream()
                        .map(AddressSpace.Page::range)
                        .toList()
                : List.of();
    }
}
