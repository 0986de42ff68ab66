package dev.lanewise.lower.control;

import static org.lwjgl.util.spvc.Spv.*;

import dev.lanewise.lower.Context;
import dev.lanewise.spirv.SpirvFunction;
import dev.lanewise.spirv.SpirvInstruction;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Carries the phis of one inlined function through scratch memory. A block stores for all its successors before it
 * branches: a phi reads its place only on entry to its block, so what is stored for an edge not taken does no harm.
 */
final class Phis {
    private record Supply(SpirvInstruction phi, int valueId) {}

    private final Context context;
    private final Map<Integer, Integer> places = new HashMap<>();
    private final Map<Integer, List<Supply>> supplies = new HashMap<>();

    Phis(Context context, SpirvFunction function) {
        this.context = context;
        for (SpirvFunction.Block block : function.blocks()) {
            context.spend(1 + block.body().size());
            for (SpirvInstruction in : block.body()) {
                if (in.opcode() == SpvOpPhi) {
                    add(in);
                }
            }
        }
    }

    private void add(SpirvInstruction phi) {
        context.spend(phi.count());
        for (int n = 0; n < phi.count(); n += 2) {
            List<Supply> list = supplies.get(phi.operand(n + 1));
            if (list == null) {
                list = new ArrayList<>();
                supplies.put(phi.operand(n + 1), list);
            }
            list.add(new Supply(phi, phi.operand(n)));
        }
    }

    void define(SpirvInstruction phi) {
        context.define(phi, context.scratch().load(place(phi), context.layouts().of(phi.typeId())));
    }

    /** Stores what the phis of a block's successors take from it. */
    void supply(SpirvFunction.Block block) {
        for (Supply supply : supplies.getOrDefault(block.id(), List.of())) {
            context.at(supply.phi);
            context.scratch()
                    .store(
                            place(supply.phi),
                            context.layouts().of(supply.phi.typeId()),
                            context.values(supply.valueId));
        }
    }

    private int place(SpirvInstruction phi) {
        Integer place = places.get(phi.resultId());
        if (place == null) {
            place = context.scratch().reserve(context.layouts().of(phi.typeId()));
            places.put(phi.resultId(), place);
        }
        return place;
    }
}
