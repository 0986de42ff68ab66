package dev.lanewise.lower;

import dev.lanewise.ir.Shape;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import dev.lanewise.spirv.SpirvType;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where the scalars of a type lie in memory. Their order is also the order of a value's scalars: members and elements
 * in turn, and a matrix by columns. Sizes saturate far above every limit instead of overflowing.
 */
public final class TypeLayout {
    /** One scalar: its offset and width in bytes, and the type that holds it. */
    public record Cell(long offset, int width, Type type) {}

    /** A member of a structure. {@code first} counts the scalars before it; {@code qualifiers} are {@link Qualifiers}. */
    public record Member(String name, long offset, TypeLayout layout, long first, int qualifiers) {}

    public static final long HUGE = 1L << 40;

    private static final Shape.Scalar WORD = new Shape.Scalar(Shape.Numeric.UNSIGNED, 32);

    private final Context context;
    private final SpirvType type;
    private final Shape shape;
    private final @Nullable TypeLayout element;
    private final List<Member> members;
    private final long size;
    private final long scalars;
    private @Nullable List<Cell> cells;

    private TypeLayout(
            Context context,
            SpirvType type,
            Shape shape,
            @Nullable TypeLayout element,
            List<Member> members,
            long size,
            long scalars) {
        this.context = context;
        this.type = type;
        this.shape = shape;
        this.element = element;
        this.members = members;
        this.size = Math.min(size, HUGE);
        this.scalars = Math.min(scalars, HUGE);
    }

    /** Returns the layout of something without parts, held in {@code count} cells. */
    public static TypeLayout leaf(Context context, SpirvType type, Shape shape, Type held, int width, int count) {
        TypeLayout layout = new TypeLayout(context, type, shape, null, List.of(), (long) width * count, count);
        List<Cell> cells = new ArrayList<>(count);
        for (int n = 0; n < count; n++) {
            cells.add(new Cell((long) n * width, width, held));
        }
        layout.cells = cells;
        return layout;
    }

    static TypeLayout sequence(
            Context context, SpirvType type, Shape.Form form, TypeLayout element, int length, long stride) {
        Shape shape = new Shape.Sequence(form, element.shape, length, saturated(stride));
        long size = length == 0 ? 0 : product(length - 1, stride) + element.size;
        return new TypeLayout(context, type, shape, element, List.of(), size, product(length, element.scalars));
    }

    static TypeLayout struct(Context context, SpirvType type, List<Member> members) {
        List<Shape.Member> shapes = new ArrayList<>();
        long size = 0;
        long scalars = 0;
        for (Member member : members) {
            shapes.add(new Shape.Member(member.name, saturated(member.offset), member.layout.shape));
            size = Math.max(size, member.offset + member.layout.size);
            scalars += member.layout.scalars;
        }
        Shape shape = new Shape.Struct(context.module().name(type.id()), List.copyOf(shapes));
        return new TypeLayout(context, type, shape, null, members, size, scalars);
    }

    /** Returns the shape of plain words. */
    public static Shape words(int count) {
        return count == 1 ? WORD : new Shape.Sequence(Shape.Form.ARRAY, WORD, count, 4);
    }

    /** Multiplies, saturating at {@link #HUGE} in either direction. */
    public static long product(long a, long b) {
        return (long) Math.clamp((double) a * b, -HUGE, HUGE);
    }

    private static int saturated(long bytes) {
        return (int) Math.min(bytes, Integer.MAX_VALUE);
    }

    public SpirvType type() {
        return type;
    }

    public Shape shape() {
        return shape;
    }

    /** Returns the bytes from the start to the end of the last scalar. A runtime array takes none. */
    public long size() {
        return size;
    }

    public long scalars() {
        return scalars;
    }

    public boolean isSequence() {
        return element != null;
    }

    /** Returns the element of an array, the column of a matrix or the component of a vector. */
    public TypeLayout element() {
        if (element == null) {
            throw context.invalid("indexes something that has no elements");
        }
        return element;
    }

    /** Returns the number of elements; 0 for a runtime array, and for what is no sequence. */
    public int length() {
        return element != null ? ((Shape.Sequence) shape).length() : 0;
    }

    public int stride() {
        return element != null ? ((Shape.Sequence) shape).stride() : 0;
    }

    /** Returns a structure's members; none for other types. */
    public List<Member> members() {
        return members;
    }

    public List<Cell> cells() {
        if (cells == null) {
            if (scalars > Limits.MAX_SCALARS) {
                throw context.overLimit("a value of " + scalars + " scalars", Limits.MAX_SCALARS + " scalars");
            }
            List<Cell> found = new ArrayList<>((int) scalars);
            collect(0, found);
            cells = found;
        }
        return cells;
    }

    private void collect(long base, List<Cell> found) {
        context.spend(4);
        if (cells != null) {
            for (Cell cell : cells) {
                found.add(new Cell(base + cell.offset, cell.width, cell.type));
            }
            context.spend(4L * cells.size());
        } else if (element != null && scalars > 0) {
            for (long n = 0; n < length(); n++) {
                element.collect(base + n * stride(), found);
            }
        } else if (scalars > 0) {
            for (Member member : members) {
                member.layout.collect(base + member.offset, found);
            }
        }
    }

    /** Returns whether these are the scalars of a value of this type. */
    public boolean holds(Value[] values) {
        List<Cell> expected = cells();
        boolean fit = values.length == expected.size();
        for (int n = 0; fit && n < values.length; n++) {
            fit = values[n].type() == expected.get(n).type;
        }
        return fit;
    }
}
