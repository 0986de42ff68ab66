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
import org.jspecify.annotations.Nullable;

/** The steps of a kernel's body, and the locals that hold their results. HotSpot's time grows with those, so they are reused. */
final class Steps {
    private record Step(List<Value> operands, @Nullable Value result, Runnable write) {}

    private final CodeBuilder code;
    private final List<Step> steps = new ArrayList<>();
    private final Map<Value, Integer> lastReader = new HashMap<>();
    private final Map<Value, Integer> locals = new HashMap<>();
    private final Deque<Integer> free = new ArrayDeque<>();

    Steps(CodeBuilder code) {
        this.code = code;
    }

    /** Adds a step, whose code may {@link #push} its operands and leaves its result, if any, on the stack. */
    void add(List<Value> operands, @Nullable Value result, Runnable write) {
        for (Value operand : operands) {
            lastReader.put(operand, steps.size());
        }
        steps.add(new Step(operands, result, write));
    }

    void write() {
        for (int n = 0; n < steps.size(); n++) {
            Step step = steps.get(n);
            step.write().run();
            for (Value operand : step.operands()) {
                if (lastReader.getOrDefault(operand, n) == n && locals.containsKey(operand)) {
                    free.push(locals.remove(operand));
                }
            }
            if (step.result() != null) {
                keep(step.result());
            }
        }
    }

    /** Pushes a value if it is in a local, and returns whether it is. */
    boolean push(Value value) {
        Integer local = locals.get(value);
        if (local != null) {
            code.aload(local);
        }
        return local != null;
    }

    /** Takes a value off the stack. */
    void keep(Value value) {
        int local = free.isEmpty() ? code.allocateLocal(TypeKind.REFERENCE) : free.pop();
        code.astore(local);
        locals.put(value, local);
    }
}
