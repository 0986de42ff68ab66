package dev.lanewise.cli.data;

import dev.lanewise.ir.Shape;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A part of a block.
 *
 * @param path as a shader would spell it, from the block on: {@code lights[0].colour.r}
 * @param offset in bytes, from the block's start
 */
public record Member(String path, long offset, Slots slots) {
    /** A block with more leaves than this is not taken apart further. */
    private static final int MAX_LEAVES = 4096;

    private static final Pattern STEP = Pattern.compile("\\G(?:\\.?([^.\\[\\]]+)|\\[(\\d{1,9})\\])");

    /** Returns a whole block. */
    public static Member of(Slots block) {
        return new Member("", 0, block);
    }

    public Shape shape() {
        return slots.shape();
    }

    /** Returns the part at a path, or null if there is none. */
    public @Nullable Member find(String inner) {
        Member found = this;
        int end = 0;
        for (Matcher step = STEP.matcher(inner); found != null && step.find(); end = step.end()) {
            found = step.group(1) != null ? found.named(step.group(1)) : found.element(Integer.parseInt(step.group(2)));
        }
        return end == inner.length() && end > 0 ? found : null;
    }

    private @Nullable Member named(String name) {
        if (isForm(Shape.Form.VECTOR)) {
            int component = name.length() == 1 ? "xyzwrgba".indexOf(name) : -1;
            return component < 0 ? null : element(component % 4);
        }
        List<Member> members = members();
        for (Member member : members) {
            if (member.path.equals(join(name))) {
                return member;
            }
        }
        // Some compilers wrap a block's struct in another.
        return members.size() == 1 ? members.getFirst().named(name) : null;
    }

    /** Returns an element, column or component, or null if there is none. */
    public @Nullable Member element(int index) {
        if (!(shape() instanceof Shape.Sequence sequence) || (sequence.length() > 0 && index >= sequence.length())) {
            return null;
        }
        String step = isForm(Shape.Form.VECTOR) && index < 4
                ? join("xyzw".substring(index, index + 1))
                : path + "[" + index + "]";
        return new Member(
                step, offset + (long) index * sequence.stride(), slots.parts().getFirst());
    }

    /** Returns a struct's members. One without a name is called by its number, as {@code _0}. */
    public List<Member> members() {
        List<Member> members = new ArrayList<>();
        if (shape() instanceof Shape.Struct struct) {
            for (Shape.Member member : struct.members()) {
                String name = member.name().isEmpty() ? "_" + members.size() : member.name();
                members.add(new Member(
                        join(name), offset + member.offset(), slots.parts().get(members.size())));
            }
        }
        return members;
    }

    /** Returns the scalars, vectors, matrices and arrays that structs hold, without a runtime array. */
    public List<Member> leaves() {
        List<Member> leaves = new ArrayList<>();
        addLeaves(leaves, false);
        return leaves;
    }

    /** Returns the scalars, without those of a runtime array. */
    public List<Member> scalars() {
        List<Member> scalars = new ArrayList<>();
        addLeaves(scalars, true);
        return scalars;
    }

    private void addLeaves(List<Member> leaves, boolean openSequences) {
        if (shape() instanceof Shape.Struct) {
            for (Member member : members()) {
                if (leaves.size() < MAX_LEAVES) {
                    member.addLeaves(leaves, openSequences);
                }
            }
        } else if (shape() instanceof Shape.Sequence sequence && (openSequences || sequence.length() == 0)) {
            for (int n = 0; n < sequence.length() && leaves.size() < MAX_LEAVES; n++) {
                Objects.requireNonNull(element(n)).addLeaves(leaves, true);
            }
        } else {
            leaves.add(this);
        }
    }

    /** Returns the runtime array in which this ends, or null. */
    public @Nullable Member runtimeArray() {
        if (shape() instanceof Shape.Sequence sequence) {
            return sequence.length() == 0 ? this : null;
        }
        List<Member> members = members();
        return members.isEmpty() ? null : members.getLast().runtimeArray();
    }

    /** Returns how many elements of the runtime array begin within this many bytes; 0 if there is no such array. */
    public long elementsIn(long bytes) {
        Member array = runtimeArray();
        return array == null
                ? 0
                : Math.max(
                        0, Math.ceilDiv(bytes - array.offset, Math.max(1, ((Shape.Sequence) array.shape()).stride())));
    }

    /** Returns the byte behind the last scalar of something that has no runtime array. */
    public long end() {
        return offset + slots.bytesOf(slots.count());
    }

    public boolean isForm(Shape.Form form) {
        return shape() instanceof Shape.Sequence sequence && sequence.form() == form;
    }

    private String join(String name) {
        return path.isEmpty() ? name : path + "." + name;
    }
}
