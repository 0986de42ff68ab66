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

/** Turns one region's segments into kernels, installing each as soon as it can be used. */
final class RegionCompiler {
    private RegionCompiler() {}

    /** With {@code warm}, a kernel is only installed once it is quicker than the interpreter. Returns how many never were. */
    static int compile(Region region, Map<Instruction, Form> forms, boolean warm) {
        List<Segments.Segment> segments = Segments.of(region, forms);
        Map<Value, Integer> lastReader = new HashMap<>();
        int failed = 0;
        List<List<Action>> actions = new ArrayList<>();
        for (int n = 0; n < segments.size(); n++) {
            actions.add(new ArrayList<>());
            for (Code code : segments.get(n).codes()) {
                actions.get(n).add(code.action());
                for (Value operand : code.instruction().operands()) {
                    lastReader.put(operand, n);
                }
            }
        }
        for (int n = 0; n < segments.size(); n++) {
            Segments.Segment segment = segments.get(n);
            int index = n;
            if (!segment.compiled()) {
                continue;
            }
            Signature signature = new Signature();
            Predicate<Temp> needed = result -> region.escapes(result) || lastReader.getOrDefault(result, index) > index;
            byte[] bytes = KernelWriter.write(segment.codes(), forms, needed, signature);
            Kernel kernel = warm ? Kernels.warm(bytes, signature) : Kernels.cold(bytes);
            if (kernel == null) {
                failed++;
            } else {
                actions.set(n, List.of(new KernelCall(kernel, signature, segment.codes())));
                region.install(actions.stream().flatMap(List::stream).toList());
            }
        }

        return failed;
    }
}
