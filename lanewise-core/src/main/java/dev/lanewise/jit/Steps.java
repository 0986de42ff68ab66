package dev.lanewise.jit;

import dev.lanewise.ir.Value;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.TypeKind;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** The steps of a kernel's body, and the locals that hold their results. HotSpot's time grows with those, so they are reused. */
final class Steps {
    /** The most steps that are written for two vectors at once, which takes twice as long to compile. */
    private static final int MOST_PAIRED = 72;

    /** About how many steps a CPU could start in a cycle. */
    private static final int PER_CYCLE = 2;

    private record Step(List<Value> operands, @Nullable Value result, Runnable write) {}

    private final CodeBuilder code;
    private final boolean pairs;
    private final List<Step> steps = new ArrayList<>();
    private final Map<Value, Integer> lastReader = new HashMap<>();
    private final Map<Value, Integer> readyAt = new HashMap<>();
    private final List<Map<Value, Integer>> locals = new ArrayList<>();
    private final Deque<Integer> free = new ArrayDeque<>();
    private int longestChain;
    private int vector;

    Steps(CodeBuilder code, boolean pairs) {
        this.code = code;
        this.pairs = pairs;
    }

    /** Adds a step, whose code may {@link #push} its operands, and after some cycles has its result, if any, on the stack. */
    void add(List<Value> operands, @Nullable Value result, int cycles, Runnable write) {
        int start = 0;
        for (Value operand : operands) {
            lastReader.put(operand, steps.size());
            start = Math.max(start, readyAt.getOrDefault(operand, 0));
        }
        if (result != null) {
            readyAt.put(result, start + cycles);
        }
        longestChain = Math.max(longestChain, start + cycles);
        steps.add(new Step(operands, result, write));
    }

    /** Returns how many vectors to take at a time: two where the steps of one would mostly wait for each other. */
    int vectors() {
        return pairs && steps.size() <= MOST_PAIRED && longestChain * PER_CYCLE > steps.size() ? 2 : 1;
    }

    /** Writes each step for each vector in turn, and tells {@code select} which that is. */
    void write(IntConsumer select) {
        for (int n = 0; n < vectors(); n++) {
            locals.add(new HashMap<>());
        }
        for (int n = 0; n < steps.size(); n++) {
            Step step = steps.get(n);
            for (vector = 0; vector < locals.size(); vector++) {
                select.accept(vector);
                step.write().run();
                Map<Value, Integer> own = locals.get(vector);
                for (Value operand : step.operands()) {
                    if (lastReader.getOrDefault(operand, n) == n && own.containsKey(operand)) {
                        free.push(own.remove(operand));
                    }
                }
                if (step.result() != null) {
                    own.put(step.result(), store());
                }
            }
        }
    }

    /** Pushes a value if it is in a local, and returns whether it is. */
    boolean push(Value value) {
        Integer local = locals.get(vector).getOrDefault(value, locals.getLast().get(value));
        if (local != null) {
            code.aload(local);
        }
        return local != null;
    }

    /** Takes off the stack a value that is the same for all vectors. The last of them holds it, as it is the last to need it. */
    void keepUniform(Value value) {
        locals.getLast().put(value, store());
    }

    private int store() {
        int local = free.isEmpty() ? code.allocateLocal(TypeKind.REFERENCE) : free.pop();
        code.astore(local);
        return local;
    }
}
