package dev.lanewise.ir;

/**
 * An operation on whole cooperative matrices. A matrix is {@link MatrixLayout#length} values, in operands and results
 * alike. Either all lanes of a subgroup are active or none; otherwise the results are undefined.
 */
public sealed interface MatrixOperation extends Operation.External {
    /** Returns the longest vector, up to {@code width}, that lies within a line of a matrix and within what a subgroup holds. */
    default int vectorLength(int width) {
        return Integer.lowestOneBit(width
                | switch (this) {
                    case Access access -> access.lineLength() | access.layout().subgroupSize();
                    case MultiplyAdd product -> product.c.columns() | product.c.subgroupSize();
                });
    }

    /** Machine code for a matrix has no loop, so it is kept to 4,096 operations on the narrowest vectors. */
    @Override
    default boolean isSelfContained() {
        int work = switch (this) {
            case Access access -> access.layout().count();
            case MultiplyAdd product -> product.c.count() * product.a.columns();
        };
        return work / vectorLength(8) <= 4096;
    }

    /**
     * Moves a matrix of {@code I32}s, each zero-extended from {@link #width} bytes. Operand 0 is a {@link Memory} handle,
     * operand 1 the index of the first element, and operand 2 the step from one row to the next, or one column. Both
     * count units of that width, and all three are the same across a subgroup. An element outside the memory reads zero
     * and is not written. Observers never see these: they get a plain access for each element.
     */
    sealed interface Access extends MatrixOperation {
        int HANDLE = 0;
        int FIRST = 1;
        int STEP = 2;
        int ELEMENTS = 3;

        MatrixLayout layout();

        /** Returns 1, 2 or 4. */
        int width();

        boolean columnMajor();

        /** Returns how many elements lie side by side in memory. */
        default int lineLength() {
            return columnMajor() ? layout().rows() : layout().columns();
        }
    }

    /** Gives the matrix. */
    record Load(MatrixLayout layout, int width, boolean columnMajor) implements Access {
        @Override
        public Effect effect() {
            return Effect.READS;
        }
    }

    /** Writes the matrix that starts at operand {@link #ELEMENTS}, each element from the lane that owns it. */
    record Store(MatrixLayout layout, int width, boolean columnMajor) implements Access {
        @Override
        public Effect effect() {
            return Effect.WRITES;
        }
    }

    /** How an element of a result takes in a pair of elements of A and B. */
    enum Term {
        /** Adds their product, by a multiply-add that rounds once, or wraps. */
        PRODUCT,
        /** Takes the greatest of the three {@code I32}s, unless one of the pair is negative. The checks follow undefined elements so. */
        GREATEST
    }

    /**
     * Gives {@code A * B + C} of the three matrices in its operands, which all have the results' type. An element starts
     * as C's, and takes its terms in order. Of an operand's copies of an element, the owner's counts.
     */
    record MultiplyAdd(MatrixLayout a, MatrixLayout b, MatrixLayout c, Term term) implements MatrixOperation {
        @Override
        public Effect effect() {
            return Effect.READS;
        }
    }
}
