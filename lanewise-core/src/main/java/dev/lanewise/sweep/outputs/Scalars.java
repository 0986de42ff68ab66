package dev.lanewise.sweep.outputs;

import dev.lanewise.check.Elements;
import dev.lanewise.image.Component;
import dev.lanewise.image.Image;
import dev.lanewise.image.NumericFormat;
import dev.lanewise.ir.Shape;
import dev.lanewise.lower.ScalarText;
import dev.lanewise.memory.Storage;
import java.util.List;
import java.util.stream.IntStream;

/** The numbers in one member of an output block, or in a whole image. */
public record Scalars(Trial.Output output, int member) {
    /** Takes one number; returns false to stop. */
    public interface Visitor {
        boolean visit(Cell cell, int offset);
    }

    /** How one number is read at a byte offset. */
    public interface Cell {
        long bits(Storage storage, int offset);

        /** Returns the width of a float with as much precision, 8 for any minifloat, or 0 for a number that must match exactly. */
        int floatWidth();

        double value(long bits);

        /** Returns the difference that rounding alone can make, whatever the tolerance. */
        default double step() {
            return 0;
        }

        String text(long bits);
    }

    public static List<Scalars> of(Trial.Output output) {
        int members = output.image() == null && output.shape() instanceof Shape.Struct block
                ? block.members().size()
                : 1;
        return IntStream.range(0, members)
                .mapToObj(member -> new Scalars(output, member))
                .toList();
    }

    /** Returns what the shader calls the whole. */
    public String name() {
        if (output.image() == null && output.shape() instanceof Shape.Struct block) {
            String own = block.members().get(member).name();
            return own.isEmpty() || output.name().isEmpty() ? output.name() + own : output.name() + "." + own;
        }
        return output.name();
    }

    /** Returns words for the number at a byte offset. */
    public String nameAt(int offset) {
        Image image = output.image();
        if (image == null) {
            return "`" + Elements.name(output.name(), output.shape(), offset) + "`";
        }
        int texel = offset / image.format().bytes() / image.shape().samples();
        int width = image.shape().width();
        return "texel (" + texel % width + "," + texel / width % image.shape().height() + ") of `" + output.name()
                + "`";
    }

    public void forEach(Visitor visitor) {
        Image image = output.image();
        if (image != null) {
            List<Channel> channels = channels(image);
            boolean more = true;
            for (int texel = 0;
                    more && texel < output.storage().size();
                    texel += image.format().bytes()) {
                for (Channel channel : channels) {
                    more = more && visitor.visit(channel, texel);
                }
            }
        } else if (output.shape() instanceof Shape.Struct block) {
            walk(
                    block.members().get(member).shape(),
                    block.members().get(member).offset(),
                    visitor);
        } else {
            walk(output.shape(), 0, visitor);
        }
    }

    static List<Channel> channels(Image image) {
        return image.format().components().stream().map(Channel::new).toList();
    }

    private boolean walk(Shape shape, long offset, Visitor visitor) {
        int size = output.storage().size();
        switch (shape) {
            case Shape.Scalar scalar -> {
                return offset + scalar.bits() / 8 > size || visitor.visit(new Declared(scalar), (int) offset);
            }
            case Shape.Struct struct -> {
                return struct.members().stream().allMatch(part -> walk(part.shape(), offset + part.offset(), visitor));
            }
            case Shape.Sequence sequence -> {
                long fitting = Math.ceilDiv(size - offset, Math.max(1, sequence.stride()));
                long length = sequence.length() == 0 ? fitting : Math.min(fitting, sequence.length());
                for (long n = 0; n < length; n++) {
                    if (!walk(sequence.element(), offset + n * sequence.stride(), visitor)) {
                        return false;
                    }
                }
                return true;
            }
        }
    }

    /** A scalar of a block. */
    record Declared(Shape.Scalar type) implements Cell {
        @Override
        public long bits(Storage storage, int offset) {
            return storage.get(offset, type.bits() / 8);
        }

        @Override
        public int floatWidth() {
            return type.numeric().minifloat() != null
                    ? Byte.SIZE
                    : type.numeric() == Shape.Numeric.FLOAT ? type.bits() : 0;
        }

        @Override
        public double value(long bits) {
            return ScalarText.real(type, bits);
        }

        @Override
        public String text(long bits) {
            return ScalarText.format(type, bits);
        }
    }

    /** A component of a texel. */
    record Channel(Component component) implements Cell {
        @Override
        public long bits(Storage storage, int offset) {
            return component.raw(storage, offset);
        }

        @Override
        public int floatWidth() {
            boolean exact = component.numeric() == NumericFormat.UINT || component.numeric() == NumericFormat.SINT;
            return exact ? 0 : Math.max(Short.SIZE, component.bits());
        }

        @Override
        public double value(long bits) {
            return component.decode(bits);
        }

        @Override
        public double step() {
            return 1.01 * Math.abs(component.decode(1) - component.decode(0));
        }

        @Override
        public String text(long bits) {
            return floatWidth() == 0 ? Long.toString((long) value(bits)) : Float.toString((float) value(bits));
        }
    }
}
