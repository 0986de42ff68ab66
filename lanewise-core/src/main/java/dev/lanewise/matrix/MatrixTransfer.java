package dev.lanewise.matrix;

import dev.lanewise.engine.Call;
import dev.lanewise.engine.Extension;
import dev.lanewise.engine.Masks;
import dev.lanewise.engine.View;
import dev.lanewise.ir.MatrixOperation;
import dev.lanewise.memory.Storage;

/** Loads or stores a matrix. */
final class MatrixTransfer implements Extension.Handler {
    private final MatrixOperation.Access access;
    private final int size;
    private final int width;
    private final int[] elements;
    private final int[][] registers;

    /** For each of {@link #elements}, its index less the first one's, at the last step seen. */
    private final int[] offsets;

    private long step = Long.MIN_VALUE;

    MatrixTransfer(MatrixOperation.Access access) {
        this.access = access;
        this.size = access.layout().subgroupSize();
        this.width = access.width();
        this.elements = MatrixExtension.elements(access.layout());
        this.registers = new int[access.layout().length()][];
        this.offsets = new int[elements.length];
    }

    @Override
    public void run(Call call) {
        boolean loads = access instanceof MatrixOperation.Load;
        for (int n = 0; n < registers.length; n++) {
            registers[n] = loads ? call.intResult(n) : call.ints(MatrixOperation.Access.ELEMENTS + n);
        }
        for (int start = MatrixExtension.nextSubgroup(call, 0);
                start >= 0;
                start = MatrixExtension.nextSubgroup(call, start + size)) {
            int leader = Masks.next(call.active(), start);
            View view = call.batch().view((int) call.bits(MatrixOperation.Access.HANDLE, leader));
            int first = (int) call.bits(MatrixOperation.Access.FIRST, leader);
            setStep((int) call.bits(MatrixOperation.Access.STEP, leader));
            if (loads) {
                load(view, first, start);
            } else {
                store(view, first, start, call.active());
            }
        }
    }

    private void setStep(int wanted) {
        int columns = access.layout().columns();
        for (int n = 0; wanted != step && n < offsets.length; n++) {
            int element = Math.max(elements[n], ~elements[n]);
            int row = element / columns;
            int column = element % columns;
            offsets[n] = access.columnMajor() ? column * wanted + row : row * wanted + column;
        }
        step = wanted;
    }

    /** As for plain accesses, a last word counts even if it is not whole. */
    private int limit(View view) {
        return width == 4 ? view.limit() : view.bytes() / width;
    }

    private void load(View view, int first, int start) {
        Storage storage = view.storage();
        int base = view.base() + view.laneOffsets()[start];
        int shift = Integer.numberOfTrailingZeros(width);
        int limit = limit(view);
        int mask = -1 >>> (32 - 8 * width);
        for (int n = 0; n < registers.length; n++) {
            int[] register = registers[n];
            for (int lane = 0; lane < size; lane++) {
                int index = first + offsets[n * size + lane];
                int at = index << shift;
                register[start + lane] =
                        index >= 0 && index < limit ? (storage.word(base + (at >> 2)) >>> (8 * at)) & mask : 0;
            }
        }
    }

    private void store(View view, int first, int start, long[] active) {
        Storage storage = view.storage();
        int base = view.base() + view.laneOffsets()[start];
        int limit = limit(view);
        for (int n = 0; n < registers.length; n++) {
            for (int lane = 0; lane < size; lane++) {
                int index = first + offsets[n * size + lane];
                if (index >= 0 && index < limit && elements[n * size + lane] >= 0 && Masks.get(active, start + lane)) {
                    if (width == 4) {
                        storage.setWord(base + index, registers[n][start + lane]);
                    } else {
                        storage.set(4 * base + index * width, width, registers[n][start + lane]);
                    }
                }
            }
        }
    }
}
