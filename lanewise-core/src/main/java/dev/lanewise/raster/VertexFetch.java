package dev.lanewise.raster;

import dev.lanewise.image.Component;
import dev.lanewise.image.Format;
import dev.lanewise.lower.Port;
import dev.lanewise.memory.Storage;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.LanewiseException;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads one word of a vertex shader's input from its attribute. */
final class VertexFetch {
    private final Draw.Attribute attribute;
    private final Storage storage;
    private final Format format;
    private final @Nullable Component component;

    /** Which half of a 64-bit component this is. */
    private final int half;

    private final int absent;
    private final int firstInstance;
    private final long elements;

    private VertexFetch(Draw.Attribute attribute, int word, int firstInstance) {
        this.firstInstance = firstInstance;
        this.elements = attribute.offset() < 0 ? 0 : attribute.elements();
        this.attribute = attribute;
        this.storage = attribute.storage();
        this.format = attribute.format();
        boolean wide = isWide(format);
        int slot = wide ? word / 2 : word;
        this.half = wide ? word % 2 : 0;
        Component found = null;
        for (Component candidate : format.components()) {
            found = candidate.channel().slot() == slot ? candidate : found;
        }
        this.component = found;
        this.absent = slot != 3 || wide ? 0 : format.numeric().isInteger() ? 1 : Float.floatToRawIntBits(1);
    }

    /** Returns the fetch for an input, or throws if no attribute has its location. */
    static VertexFetch of(Port input, Draw draw) {
        for (Draw.Attribute attribute : draw.attributes()) {
            int past = input.slot().location() - attribute.location();
            if (past == 0 || (past == 1 && attribute.format().bytes() > 16)) {
                return new VertexFetch(attribute, 4 * past + input.slot().component(), draw.firstInstance());
            }
        }
        String message = "the vertex shader reads `" + input.name() + "` at location "
                + input.slot().location() + ", but the draw has no vertex data there";
        throw new LanewiseException(Finding.error(Kind.INVALID, input.declared(), message)
                .withRule("VUID-VkGraphicsPipelineCreateInfo-Input-07904"));
    }

    /** Tells the listener of a draw that has vertices what it fetched, and of elements past the end of their buffer. */
    static void report(List<Vertices.Source> sources, Draw draw, InputAssembly assembly, DrawContext context) {
        BitSet told = new BitSet();
        for (Vertices.Source source : sources) {
            VertexFetch fetch = source.fetch();
            if (fetch == null || told.get(fetch.attribute.location()) || assembly.highest() < assembly.lowest()) {
                continue;
            }
            told.set(fetch.attribute.location());
            long first = fetch.perInstance() ? fetch.element(draw.firstInstance()) : assembly.lowest();
            long last = fetch.perInstance()
                    ? fetch.element(draw.firstInstance() + draw.instances() - 1)
                    : assembly.highest();
            if (first < fetch.elements) {
                context.listener().fetched(fetch.attribute, first, Math.clamp(last, first, fetch.elements - 1));
            }
            if (last >= fetch.elements && !context.bindings().robustBuffers()) {
                String message = "the draw reads element " + last + " of `"
                        + source.port().name() + "` at location " + fetch.attribute.location()
                        + ", but its vertex buffer holds " + fetch.elements;
                context.listener()
                        .report(Finding.error(Kind.OUT_OF_BOUNDS, source.port().declared(), message)
                                .withRule(
                                        "VUID-vkCmdDraw" + (draw.indices() == null ? "" : "Indexed") + "-None-02721"));
            }
        }
    }

    /** Returns the element of a {@code VertexIndex}, or of an {@code InstanceIndex}. */
    private long element(int index) {
        int divisor = attribute.perInstance() ? attribute.divisor() : 1;
        int steps = divisor == 1
                ? index - firstInstance
                : divisor == 0 ? 0 : Integer.divideUnsigned(index - firstInstance, divisor);
        return Integer.toUnsignedLong(firstInstance + steps);
    }

    private static boolean isWide(Format format) {
        return format.components().getFirst().bits() == 64;
    }

    boolean perInstance() {
        return attribute.perInstance();
    }

    /** Fills in the first {@code count} lanes of a float input. The formats that meshes mostly have get a loop to themselves. */
    void read(int[] indices, int count, float[] into) {
        boolean plain =
                component != null && !attribute.perInstance() && ((attribute.offset() | attribute.stride()) & 3) == 0;
        int word = component == null ? 0 : (attribute.offset() >> 2) + (component.offset() >> 5);
        int step = attribute.stride() >> 2;
        if (plain && format.isFloat32()) {
            for (int lane = 0; lane < count; lane++) {
                boolean inside = Integer.toUnsignedLong(indices[lane]) < elements;
                into[lane] = inside ? Float.intBitsToFloat(storage.word(word + indices[lane] * step)) : 0;
            }
        } else if (plain && format.isUnorm8x4()) {
            int shift = Objects.requireNonNull(component).offset();
            for (int lane = 0; lane < count; lane++) {
                boolean inside = Integer.toUnsignedLong(indices[lane]) < elements;
                into[lane] = inside ? (storage.word(word + indices[lane] * step) >>> shift & 0xFF) / 255f : 0;
            }
        } else {
            for (int lane = 0; lane < count; lane++) {
                into[lane] = Float.intBitsToFloat(bits(indices[lane]));
            }
        }
    }

    /** Returns the bits for one vertex or instance: those of an integer for an integer format, and else of a float. */
    int bits(int index) {
        if (component == null) {
            return absent;
        }
        long element = element(index);
        if (element >= elements) {
            return 0;
        }
        long at = attribute.offset() + element * attribute.stride();
        if (component.bits() >= 32) {
            return (int) storage.get((int) at + component.offset() / 8 + 4 * half, 4);
        }
        return format.numeric().isInteger()
                ? (int) component.numeric().integer(component.raw(storage, (int) at), component.bits())
                : Float.floatToRawIntBits((float) format.value(storage, (int) at, component));
    }
}
