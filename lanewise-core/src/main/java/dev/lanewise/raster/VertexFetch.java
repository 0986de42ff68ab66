package dev.lanewise.raster;

import dev.lanewise.image.Component;
import dev.lanewise.image.Format;
import dev.lanewise.lower.Port;
import dev.lanewise.memory.Storage;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.LanewiseException;
import java.util.List;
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

    private VertexFetch(Draw.Attribute attribute, int word) {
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
    static VertexFetch of(Port input, List<Draw.Attribute> attributes) {
        for (Draw.Attribute attribute : attributes) {
            int past = input.slot().location() - attribute.location();
            if (past == 0 || (past == 1 && attribute.format().bytes() > 16)) {
                return new VertexFetch(attribute, 4 * past + input.slot().component());
            }
        }
        String message = "the vertex shader reads `" + input.name() + "` at location "
                + input.slot().location() + ", but the draw has no vertex data there";
        throw new LanewiseException(Finding.error(Kind.INVALID, input.declared(), message)
                .withRule("VUID-VkGraphicsPipelineCreateInfo-Input-07904"));
    }

    private static boolean isWide(Format format) {
        return format.components().getFirst().bits() == 64;
    }

    boolean perInstance() {
        return attribute.perInstance();
    }

    /** Returns the bits for one vertex or instance: those of an integer for an integer format, and else of a float. */
    int bits(int index) {
        long at = attribute.offset() + Integer.toUnsignedLong(index) * attribute.stride();
        if (component == null) {
            return absent;
        }
        if (at < 0 || at + format.bytes() > storage.size()) {
            return 0;
        }
        if (component.bits() >= 32) {
            return (int) storage.get((int) at + component.offset() / 8 + 4 * half, 4);
        }
        return format.numeric().isInteger()
                ? (int) component.numeric().integer(component.raw(storage, (int) at), component.bits())
                : Float.floatToRawIntBits((float) format.value(storage, (int) at, component));
    }
}
