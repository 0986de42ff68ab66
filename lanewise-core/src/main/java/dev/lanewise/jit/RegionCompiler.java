package dev.lanewise.jit;

import dev.lanewise.engine.Action;
import dev.lanewise.engine.Code;
import dev.lanewise.engine.Region;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Temp;
import dev.lanewise.ir.Value;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Writes one region's segments as kernels, one at a time. */
final class RegionCompiler {
    private final Region region;
    private final boolean direct;
    private final Map<Instruction, Segments.Compiled> forms;
    private final Deque<Segments.Segment> unwritten;
    private final Map<Value, Integer> lastReader = new HashMap<>();

    /** For each instruction its action, or null if a kernel that stands at an earlier one does its work. */
    private final List<@Nullable Action> actions = new ArrayList<>();

    RegionCompiler(Region region, Map<Instruction, Segments.Seen> seen) {
        this(region, seen, VectorSupport.available());
    }

    /** Kernels that are {@code direct} call {@link Intrinsics}. */
    RegionCompiler(Region region, Map<Instruction, Segments.Seen> seen, boolean direct) {
        this.region = region;
        this.direct = direct;
        this.forms = Segments.forms(seen);
        this.unwritten = new ArrayDeque<>(Segments.of(region, forms));
        for (Code code : region.codes()) {
            for (Value operand : code.instruction().operands()) {
                lastReader.put(operand, actions.size());
            }
            actions.add(code.action());
        }
    }

    /** Returns the next kernel, or null after the last. */
    @Nullable
    Draft next() {
        while (!unwritten.isEmpty()) {
            Segments.Segment segment = unwritten.removeFirst();
            for (boolean pairs : new boolean[] {true, false}) {
                Draft draft = draft(segment.from(), segment.to(), pairs);
                if (KernelWriter.isCompilable(draft.bytes())) {
                    return draft;
                }
            }
            int middle = (segment.from() + segment.to()) / 2;
            if (middle > segment.from()) {
                unwritten.addFirst(new Segments.Segment(middle, segment.to()));
                unwritten.addFirst(new Segments.Segment(segment.from(), middle));
            }
        }
        return null;
    }

    private Draft draft(int from, int to, boolean pairs) {
        List<Code> codes = region.codes().subList(from, to);
        Signature signature = new Signature();
        Predicate<Temp> needed = result -> region.escapes(result) || lastReader.getOrDefault(result, from) >= to;
        return new Draft(KernelWriter.write(codes, forms, needed, signature, direct, pairs), signature, kernel -> {
            Collections.fill(actions.subList(from, to), null);
            actions.set(from, new KernelCall(kernel, signature, codes));
            List<Action> all = new ArrayList<>();
            for (Action action : actions) {
                if (action != null) {
                    all.add(action);
                }
            }
            region.install(all);
        });
    }
}
