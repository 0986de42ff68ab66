package dev.lanewise.ir;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Random;
import org.junit.jupiter.api.Test;

class FusedMultiplyAddTest {
    private static final double[] SPECIAL = {
        0, -0.0, 1, -1, Double.NaN, Double.POSITIVE_INFINITY, Float.MIN_VALUE, Float.MAX_VALUE, 1e300, 1e-300
    };

    /** Numbers of few bits make ties, and an addend near the product's negation makes cancellation. */
    @Test
    void theEmulationGivesTheBitsOfTheInstruction() {
        Random random = new Random(1);
        for (int n = 0; n < 200_000; n++) {
            double a = sample(random);
            double b = sample(random);
            double c = n % 3 == 0 ? -a * b : sample(random);
            String operands = n + "th";
            assertEquals(Math.fma(a, b, c), FusedMultiplyAdd.emulated(a, b, c), operands);
            assertEquals(
                    Math.fma((float) a, (float) b, (float) c),
                    FusedMultiplyAdd.emulated((float) a, (float) b, (float) c),
                    operands);
        }
    }

    private static double sample(Random random) {
        double significand = switch (random.nextInt(8)) {
            case 0 -> SPECIAL[random.nextInt(SPECIAL.length)];
            case 1, 2, 3 -> 1 + Math.scalb(1.0, -random.nextInt(53));
            default -> random.nextGaussian();
        };
        return Math.scalb(random.nextBoolean() ? significand : -significand, random.nextInt(140) - 80);
    }
}
