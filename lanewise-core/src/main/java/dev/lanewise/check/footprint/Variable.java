package dev.lanewise.check.footprint;

import dev.lanewise.check.analysis.MemoryAccess;
import dev.lanewise.check.analysis.MemoryAccesses;
import dev.lanewise.check.sync.AccessType;
import dev.lanewise.check.sync.ByteRanges;
import dev.lanewise.check.sync.MemoryRegion;
import dev.lanewise.image.CombinedImageSampler;
import dev.lanewise.image.ImageOperation;
import dev.lanewise.image.ImageView;
import dev.lanewise.image.TexelBuffer;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Program;
import dev.lanewise.lower.Lowered;
import dev.lanewise.lower.Resource;
import dev.lanewise.memory.AddressSpace;
import dev.lanewise.memory.Bindings;
import dev.lanewise.memory.BufferRange;
import dev.lanewise.memory.Descriptor;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A shader's buffer or image, whatever the checks have added to its program.
 *
 * @param index among the program's memories, or for an image or a texel buffer among its resources; or {@link #ANY}
 */
public record Variable(boolean image, int index) {
    /** The index of a handle that is chosen as the shader runs. */
    public static final int ANY = -1;

    /** Returns what an instruction reads or writes of device memory, or null. */
    public static @Nullable Variable of(Instruction in, Program program, MemoryAccesses accesses) {
        boolean image = in.operation() instanceof ImageOperation.Access
                || in.operation() instanceof ImageOperation.Sample
                || in.operation() instanceof ImageOperation.Gather;
        if (!image && !(in.operation() instanceof Operation.Access)) {
            return null;
        }
        int index = accesses.variable(in);
        if (index == MemoryAccess.UNKNOWN || image) {
            return new Variable(
                    image,
                    index == MemoryAccess.UNKNOWN
                            ? ANY
                            : index - program.memories().size());
        }
        return isOnDevice(program.memories().get(index)) ? new Variable(false, index) : null;
    }

    public static Variable ofHandle(boolean image, int handle) {
        return new Variable(image, Memory.indexOf(handle));
    }

    /** A negative set holds a check's own memory. */
    private static boolean isOnDevice(Memory memory) {
        return (memory.space() instanceof Memory.Buffer buffer && buffer.set() >= 0)
                || memory.space() == Memory.Simple.DEVICE_ADDRESS;
    }

    /** Returns the descriptor that it is declared as, unless it is reached by address. */
    public @Nullable Resource resource(Lowered shader) {
        if (image) {
            return index >= 0 && index < shader.resources().size()
                    ? shader.resources().get(index)
                    : null;
        }
        if (space(shader) instanceof Memory.Buffer buffer) {
            String name = shader.program().memories().get(index).name();
            for (Resource resource : shader.resources()) {
                if (resource.set() == buffer.set()
                        && resource.binding() == buffer.binding()
                        && resource.name().equals(name)) {
                    return resource;
                }
            }
        }
        return null;
    }

    Memory.@Nullable Space space(Lowered shader) {
        List<Memory> memories = shader.program().memories();
        return !image && index >= 0 && index < memories.size()
                ? memories.get(index).space()
                : null;
    }

    /** Returns what one of its elements is bound to, if anything. By address, an element is a page. */
    public @Nullable Descriptor descriptor(Lowered shader, Bindings bindings, int element) {
        if (space(shader) == Memory.Simple.DEVICE_ADDRESS) {
            AddressSpace.Page page = bindings.addresses().page(element);
            return page == null ? null : page.range();
        }
        List<Descriptor> bound = descriptors(shader, bindings);
        return element < bound.size() ? bound.get(element) : null;
    }

    private List<Descriptor> descriptors(Lowered shader, Bindings bindings) {
        if (space(shader) instanceof Memory.Buffer buffer) {
            return bindings.at(buffer.set(), buffer.binding());
        }
        Resource resource = resource(shader);
        return resource == null ? List.of() : bindings.at(resource.set(), resource.binding());
    }

    /** Returns all that it can reach. */
    public ByteRanges reach(Lowered shader, Bindings bindings) {
        List<ByteRanges> parts = new ArrayList<>();
        if (index == ANY) {
            int count = image
                    ? shader.resources().size()
                    : shader.program().memories().size();
            for (int n = 0; n < count; n++) {
                parts.add(new Variable(image, n).reach(shader, bindings));
            }
        } else if (space(shader) == Memory.Simple.DEVICE_ADDRESS) {
            bindings.addresses().buffers().forEach(page -> parts.add(bytes(page.range())));
        } else {
            descriptors(shader, bindings).forEach(descriptor -> parts.add(bytes(descriptor)));
        }
        return ByteRanges.union(parts);
    }

    private static ByteRanges bytes(Descriptor descriptor) {
        MemoryRegion region = region("", descriptor);
        return region == null ? ByteRanges.NONE : region.bytes();
    }

    /** Returns all that a descriptor holds, or null if that is no memory. */
    public static @Nullable MemoryRegion region(String name, @Nullable Descriptor descriptor) {
        return switch (descriptor) {
            case BufferRange range -> MemoryRegion.of(name, range);
            case TexelBuffer texels -> MemoryRegion.of(name, texels.range());
            case ImageView view -> MemoryRegion.of(name, view);
            case CombinedImageSampler combined -> MemoryRegion.of(name, combined.view());
            case null, default -> null;
        };
    }

    AccessType readType(Lowered shader) {
        if (space(shader) instanceof Memory.Buffer buffer) {
            return buffer.uniform() ? AccessType.UNIFORM_READ : AccessType.SHADER_STORAGE_READ;
        }
        Resource resource = resource(shader);
        return switch (resource == null ? Resource.Kind.STORAGE_BUFFER : resource.kind()) {
            case SAMPLED_IMAGE, COMBINED_IMAGE_SAMPLER, UNIFORM_TEXEL_BUFFER -> AccessType.SHADER_SAMPLED_READ;
            case INPUT_ATTACHMENT -> AccessType.INPUT_ATTACHMENT_READ;
            default -> AccessType.SHADER_STORAGE_READ;
        };
    }
}
