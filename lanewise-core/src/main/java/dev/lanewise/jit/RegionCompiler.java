package dev.lanewise.jit;

import dev.lanewise.engine.Action;
import dev.lanewise.engine.Code;
import dev.lanewise.engine.Region;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Temp;
import dev.lanewise.ir.Value;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Writes one region's segments as kernels, one at a time. */
final class RegionCompiler {
    private final Region region;
    private final Map<Instruction, Segments.Compiled> forms;
    private final List<Segments.Segment> segments;
    private final List<List<Action>> actions = new ArrayList<>();
    private final Map<Value, Integer> lastReader = new HashMap<>();
    private final boolean direct;
    private int written;

    RegionCompiler(Region region, Map<Instruction, Segments.Seen> seen) {
        this(region, seen, VectorSupport.available());
    }

    /** Kernels that are {@code direct} call {@link Intrinsics}. */
    RegionCompiler(Region region, Map<Instruction, Segments.Seen> seen, boolean direct) {
        this.region = region;
        this.direct = direct;
        this.forms = Segments.forms(seen);
        this.segments = Segments.of(region, forms);
        for (int n = 0; n < segments.size(); n++) {
            actions.add(new ArrayList<>());
            for (Code code : segments.get(n).codes()) {
                actions.get(n).add(code.action());
                for (Value operand : code.instruction().operands()) {
                    lastReader.put(operand, n);
                }
            }
        }
    }

    /** Returns the next kernel, or null after the last. */
    @Nullable
    Draft next() {
        while (written < segments.size()) {
            if (segments.get(written++).compiled()) {
                return draft(written - 1);
            }
        }
        return null;
    }

    private Draft draft(int index) {
        List<Code> codes = segments.get(index).codes();
        Signature signature = new Signature();
        Predicate<Temp> needed = result -> region.escapes(result) || lastReader.getOrDefault(result, index) > index;
        return new Draft(KernelWriter.write(codes, forms, needed, signature, direct), signature, kernel -> {
            actions.set(index, List.of(new KernelCall(kernel, signature, codes)));
            List<Action> all = new ArrayList<>();
            actions.forEach(all::addAll);
            region.install(all);
        });
    }
}
