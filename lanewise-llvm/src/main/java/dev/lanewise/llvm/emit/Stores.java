package dev.lanewise.llvm.emit;

import static dev.lanewise.llvm.assembly.LlvmType.I1;
import static dev.lanewise.llvm.assembly.LlvmType.I32;
import static dev.lanewise.llvm.assembly.LlvmType.I64;
import static dev.lanewise.llvm.assembly.LlvmType.VOID;

import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Value;
import dev.lanewise.llvm.assembly.FunctionBuilder;
import dev.lanewise.llvm.assembly.FunctionBuilder.Odds;
import dev.lanewise.llvm.assembly.FunctionBuilder.Variable;
import dev.lanewise.llvm.assembly.Operand;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Writes buffers and workgroup memory. Where lanes write the same place, the highest wins. */
final class Stores {
    private final Addresses addresses;
    private final Chunk chunk;
    private final FunctionBuilder code;
    private final Masks masks;
    private final Operand[] writers;
    private final boolean maskable;

    Stores(Addresses addresses) {
        this.addresses = addresses;
        this.chunk = addresses.chunk;
        this.code = chunk.code;
        this.masks = chunk.masks;
        this.writers = chunk.withoutHelpers();
        this.maskable = chunk.unit.instructions.hasMaskRegisters();
    }

    void emit() {
        if (!chunk.analysis.perLane(addresses.group.perLane()) && addresses.memory.workgroupStride() == null) {
            toOnePlace();
            return;
        }
        List<Operand[]> data = new ArrayList<>();
        for (Instruction member : addresses.group.members()) {
            Operand[] words = addresses.values.vectors(member.operand(2));
            data.add(chunk.each(n -> code.resize(words[n], addresses.elementType())));
        }
        Windows windows = addresses.windows();
        int[] sources = windows == null ? null : windows.sources();
        if (windows == null || sources == null || (!maskable && !isDense(sources))) {
            scatter(data);
            return;
        }
        Index[] starts = addresses.starts(windows);
        boolean oneRegister = windows.count() == 1 && windows.length() <= chunk.width;
        if (maskable
                && oneRegister
                && addresses.memory.owned() != null
                && Addresses.isCertain(windows)
                && !addresses.proven) {
            toWindows(windows, sources, starts, data, true);
            return;
        }
        Operand guard = addresses.guard(windows, starts, writers);
        if (!maskable && !masks.isAll(writers[0])) {
            guard = guard == null ? masks.every(writers) : code.binary("and", guard, masks.every(writers));
        }
        if (guard == null) {
            toWindows(windows, sources, starts, data, false);
            return;
        }
        String slow = code.label();
        String end = code.label();
        code.jumpUnless(guard, slow, Odds.LIKELY);
        toWindows(windows, sources, starts, data, false);
        code.jump(end);
        code.place(slow);
        addresses.values.scoped(() -> scatter(data));
        code.place(end);
    }

    private static boolean isDense(int[] sources) {
        for (int source : sources) {
            if (source < 0) {
                return false;
            }
        }
        return true;
    }

    private void toOnePlace() {
        Index index = addresses.lane(0);
        Value value = addresses.group.first().operand(2);
        Operand bits = masks.bits(writers);
        String end = code.label();
        Operand inside = code.compare("ult", index.value(code), addresses.limit);
        Operand word;
        if (chunk.analysis.perLane(value)) {
            Variable spilt = chunk.spill(addresses.values.vectors(value));
            code.jumpUnless(code.binary("and", inside, code.compare("ne", bits, 0)), end, Odds.LIKELY);
            Operand above = code.resize(code.intrinsic("ctlz", bits, I1.constant(1)), I64);
            word = chunk.element(spilt, code.binary("sub", I64.constant(chunk.lanes() - 1), above));
        } else {
            word = addresses.values.scalar(value);
            code.jumpUnless(code.binary("and", inside, code.compare("ne", bits, 0)), end, Odds.LIKELY);
        }
        code.store(code.resize(word, addresses.elementType()), index.in(code, addresses.memory.base(), addresses.unit));
        code.place(end);
    }

    private void toWindows(Windows windows, int[] sources, Index[] starts, List<Operand[]> data, boolean checked) {
        int length = windows.length();
        for (int vector = 0; vector < chunk.vectors; vector++) {
            Operand[] members = new Operand[data.size()];
            for (int member = 0; member < members.length; member++) {
                members[member] = data.get(member)[vector];
            }
            Operand joined = code.concatenate(members);
            for (int n = 0; n < windows.count(); n++) {
                int window = vector * windows.count() + n;
                int[] own = Arrays.copyOfRange(sources, n * length, (n + 1) * length);
                int[] lanes = new int[length];
                boolean whole = isDense(own) && !checked && (!maskable || masks.isAll(writers[vector]));
                for (int at = 0; at < length; at++) {
                    lanes[at] = own[at] < 0 ? chunk.width : own[at] % chunk.width;
                    own[at] = Math.max(0, own[at]);
                }
                Operand elements = code.shuffle(joined, own);
                Operand address = addresses.address(windows, starts, window);
                if (whole) {
                    code.store(elements, address);
                    continue;
                }
                Operand mask = code.shuffle(writers[vector], masks.type().constant(0), lanes);
                if (checked) {
                    mask = code.binary("and", mask, addresses.elementsInBounds(starts[window], length));
                }
                String name = "llvm.masked.store." + elements.type().suffix() + ".p0";
                code.call(VOID, name, elements, address, I32.constant(1), mask);
            }
        }
    }

    private void scatter(List<Operand[]> data) {
        for (int member = 0; member < data.size(); member++) {
            Operand[] indices = addresses.indices(member);
            Operand[] lanes = chunk.each(n -> addresses.inBounds(writers[n], indices[n]));
            if (maskable && addresses.unit == 4 && !masks.isAll(writers[0])) {
                scatterWords(data.get(member), addresses.of(indices), lanes);
                continue;
            }
            Variable elements = chunk.spill(data.get(member));
            chunk.forEveryAddress(
                    lanes,
                    addresses.of(indices),
                    (lane, address) -> code.store(chunk.element(elements, lane), address));
        }
    }

    /** The instruction takes as long whatever its mask, so a few lanes are stored one by one. */
    private void scatterWords(Operand[] words, Operand[] places, Operand[] lanes) {
        Operand bits = masks.bits(lanes);
        String few = code.label();
        String end = code.label();
        code.jumpIf(chunk.areFew(bits), few, Odds.EVEN);
        for (int n = 0; n < chunk.vectors; n++) {
            String name = "llvm.masked.scatter." + words[n].type().suffix() + "."
                    + places[n].type().suffix();
            code.call(VOID, name, words[n], places[n], I32.constant(4), lanes[n]);
        }
        code.jump(end);
        code.place(few);
        Variable elements = chunk.spill(words);
        Variable spilt = chunk.spill(places);
        chunk.forEachLane(bits, lane -> code.store(chunk.element(elements, lane), chunk.element(spilt, lane)));
        code.place(end);
    }
}
