package dev.lanewise.lower.control;

import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Origin;
import dev.lanewise.ir.Value;
import dev.lanewise.lower.Context;
import dev.lanewise.lower.number.Ints;
import dev.lanewise.spirv.SpirvInstruction;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Lowers an {@code OpSwitch} to one {@code If} per case, in a row. A case that falls through comes right before the one
 * that it enters, whose condition then includes its own: the lanes that did not fall have jumped away by then.
 */
final class Switch {
    private static final class Case {
        final FunctionBody.Way entrance = new FunctionBody.Way();
        Value condition = Constant.FALSE;
        List<Node> body = new ArrayList<>();

        @Nullable
        Case next;

        boolean entered;
    }

    private final Context context;
    private final FunctionBody function;
    private final SpirvInstruction in;
    private final int merge;
    private final Map<Integer, Case> cases = new LinkedHashMap<>();

    Switch(Context context, FunctionBody function, SpirvInstruction in, int merge) {
        this.context = context;
        this.function = function;
        this.in = in;
        this.merge = merge;
    }

    void lower() {
        Origin origin = context.builder().origin();
        findCases();
        lowerCases();
        context.at(in);
        int placed = 0;
        for (Case first : cases.values()) {
            Value condition = Constant.FALSE;
            for (Case one = first.entered ? null : first; one != null; one = one.next) {
                condition = context.op(Op.BOR, condition, one.condition);
                context.builder().add(new Node.If(condition, one.body, new ArrayList<>(), origin));
                placed++;
            }
        }
        if (placed != cases.size()) {
            throw context.invalid("has cases that fall through in a circle");
        }
    }

    private void findCases() {
        Ints ints = Ints.ofValue(context, in.operand(0));
        Value selector = context.scalar(in.operand(0));
        int words = ints.bits() == 64 ? 2 : 1;
        int fallback = function.target(in, 1);
        Value elsewhere = Constant.FALSE;
        for (int n = 2; n < in.count(); n += words + 1) {
            int target = function.target(in, n + words);
            if (target != fallback) {
                long literal =
                        Integer.toUnsignedLong(in.operand(n)) | (words == 2 ? (long) in.operand(n + 1) << 32 : 0);
                Value equal = ints.op(Op.IEQ, selector, ints.constant(literal));
                Case one = caseAt(target);
                one.condition = context.op(Op.BOR, one.condition, equal);
                elsewhere = context.op(Op.BOR, elsewhere, equal);
            }
        }
        caseAt(fallback).condition = context.op(Op.BNOT, elsewhere);
    }

    private Case caseAt(int target) {
        Case one = cases.get(target);
        if (one == null) {
            one = new Case();
            cases.put(target, one);
        }
        return one;
    }

    private void lowerCases() {
        List<Integer> entered = new ArrayList<>();
        Set<Integer> own = new HashSet<>();
        for (Map.Entry<Integer, Case> entry : cases.entrySet()) {
            if (!function.isWay(entry.getKey())) {
                own.add(entry.getKey());
                entry.getValue().entrance.log = entered;
                function.open(entry.getKey(), entry.getValue().entrance);
            }
        }
        for (Map.Entry<Integer, Case> entry : cases.entrySet()) {
            int target = entry.getKey();
            Case one = entry.getValue();
            context.at(in);
            if (own.contains(target)) {
                function.close(target, null);
                one.body = function.arm(target, FunctionBody.NOWHERE);
                function.open(target, one.entrance);
                fallThrough(one, entered);
            } else {
                // Lanes bound for the merge block get there by meeting no other condition.
                one.body = function.arm(target, merge);
            }
        }
        for (int target : own) {
            function.close(target, null);
        }
    }

    /** Links a case to the one that its body entered, if any. */
    private void fallThrough(Case one, List<Integer> entered) {
        if (entered.isEmpty()) {
            return;
        }
        Case next = Objects.requireNonNull(cases.get(entered.getFirst()));
        if (Collections.frequency(entered, entered.getFirst()) != entered.size() || next.entered) {
            context.at(in);
            throw context.invalid("has a case that falls through to two others, or that two others fall into");
        }
        next.entered = true;
        one.next = next;
        one.body = new ArrayList<>(List.of(new Node.Block(next.entrance.label, one.body)));
        entered.clear();
    }
}
