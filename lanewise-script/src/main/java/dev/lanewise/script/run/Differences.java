package dev.lanewise.script.run;

import dev.lanewise.script.model.DataType;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Counts the places where an expectation fails, and describes the first few. */
final class Differences {
    private static final int SHOWN = 4;

    private final List<String> shown = new ArrayList<>();
    private long count;

    void add(Supplier<String> description) {
        if (count++ < SHOWN) {
            shown.add(description.get());
        }
    }

    /** Returns the message, or null if nothing differs. {@code of} is such as "64 values of 'result'". */
    @Nullable
    String message(String of) {
        if (count == 0) {
            return null;
        }
        return count + " of " + of + (count == 1 ? " differs: " : " differ: ") + String.join("; ", shown)
                + (count > SHOWN ? "; ..." : "");
    }

    /** Names a value by its element, its place in that, and its byte offset, which is what IDX counts. */
    static String place(DataType type, int base, long index) {
        long offset = base + type.offset(index);
        int fields = type.fields().size();
        String element = "[" + offset / type.size() + "]" + (fields > 1 ? "[" + index % fields + "]" : "");
        return (base % type.size() == 0 ? element + " at " : "") + "byte " + offset;
    }
}
