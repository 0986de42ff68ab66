package dev.lanewise.cli.data;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lanewise.compiler.TextFiles;
import dev.lanewise.image.Png;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;

/** Damaged data ends in a buffer or a diagnostic. {@code -Dlanewise.fuzz.seconds=600} makes it a long search. */
class DataFuzzTest {
    private static final int ROUNDS = 20_000;
    private static final List<Slots> BLOCKS = List.of(Blocks.FLOATS, Blocks.INTS, Blocks.VEC3S, Blocks.BODIES);
    private static final List<String> PIECES = List.of(
            "0",
            "9",
            ",",
            ";",
            ".",
            "\n",
            "\"",
            "'",
            "(",
            ")",
            "[",
            "]",
            "-",
            "e",
            "e99999",
            " ",
            "\t",
            "sep=",
            "#",
            ":",
            "nan",
            "0x",
            "4294967296",
            "V",
            "c",
            "b1",
            "f2",
            "\\",
            "True");
    private static final List<byte[]> SEEDS = List.of(
            NpyTest.npy(1, "'<f4'", "False", "(2, 3)", "0000803F".repeat(6)),
            NpyTest.npy(2, "'>i8'", "True", "(2, 1, 2)", "0000000000000007".repeat(4)),
            NpyTest.npy(
                    3, "[('a', '<i4'), ('', '|V4'), ('b', [('c', '>f8')], (1,))]", "False", "(2,)", "00".repeat(32)),
            "mass,id\n1.5,2\n\n3e2,4\n".getBytes(ISO_8859_1),
            "sep=;\n\"1.234,5\";2;3\n4;5;6,25\n".getBytes(ISO_8859_1),
            ",0,1\n0,1,2\n1,3,4".getBytes(UTF_16),
            "# x\n1,5\n2,25\n".getBytes(ISO_8859_1),
            "u8:1,f16:2.5,i64:-0x10".getBytes(ISO_8859_1),
            "1,2,3".getBytes(ISO_8859_1));

    /** Reads a damaged copy of the seed with this index. */
    private interface Reader {
        void read(int seed, byte[] input, Random random) throws IOException;
    }

    @Test
    void everyArrayAndTableEndsInDataOrADiagnostic() throws IOException {
        search(SEEDS, ROUNDS, (seed, input, random) -> {
            Slots block = BLOCKS.get(random.nextInt(BLOCKS.size()));
            Data data = read(seed, input, block);
            FileKind kind = FileKind.values()[random.nextInt(FileKind.values().length)];
            DataWriter.write(OutputStream.nullOutputStream(), kind, data.storage(), data, block);
            new BlockValue(data.storage(), block, 0).print(new PrintWriter(PrintWriter.nullWriter()), "");
        });
    }

    @Test
    void everyPictureEndsInAnImageOrADiagnostic() throws IOException {
        List<byte[]> pictures = new ArrayList<>();
        for (int type = BufferedImage.TYPE_INT_RGB; type <= BufferedImage.TYPE_BYTE_INDEXED; type++) {
            BufferedImage picture = new BufferedImage(5, 3, type);
            picture.setRGB(1, 1, 0x80C04020);
            ByteArrayOutputStream file = new ByteArrayOutputStream();
            assertTrue(ImageIO.write(picture, "png", file));
            pictures.add(file.toByteArray());
        }
        search(pictures, ROUNDS / 10, (_, input, _) -> Png.decode(input, Location.of("a.png")));
    }

    private static void search(List<byte[]> seeds, int rounds, Reader reader) throws IOException {
        long end = System.nanoTime() + Long.getLong("lanewise.fuzz.seconds", 0) * 1_000_000_000L;
        Random random = new Random(Long.getLong("lanewise.fuzz.seed", 1));
        long read = 0;
        long round = 0;
        for (; round < rounds || System.nanoTime() < end; round++) {
            int seed = random.nextInt(seeds.size());
            byte[] input = mutate(seeds.get(seed), random);
            try {
                reader.read(seed, input, random);
                read++;
            } catch (LanewiseException refused) {
                assertTrue(refused.getMessage().length() < 2000, refused.getMessage());
            } catch (RuntimeException crash) {
                throw new AssertionError(
                        "round " + round + ": " + HexFormat.of().formatHex(input), crash);
            }
        }
        assertTrue(read > rounds / 20, "the mutations leave too little intact: " + read);
        if (round > rounds) {
            System.out.println(round + " rounds, of which " + read + " were read");
        }
    }

    private static Data read(int seed, byte[] input, Slots block) {
        if (NpyHeader.isNpy(SEEDS.get(seed))) {
            return NpyReader.read(input, "a.npy", block, null);
        } else if (seed >= SEEDS.size() - 2) {
            return DataReader.read(new String(input, ISO_8859_1), block, 0, Location.of("--buffer"));
        }
        String name = input.length % 2 == 0 ? "a.csv" : "a.txt";
        return Data.of(TableReader.read(TextFiles.decode(input, name), name, block), null);
    }

    private static byte[] mutate(byte[] seed, Random random) {
        StringBuilder bytes = new StringBuilder(new String(seed, ISO_8859_1));
        for (int edits = 1 + random.nextInt(3); edits > 0 && !bytes.isEmpty(); edits--) {
            int at = random.nextInt(bytes.length());
            String piece = PIECES.get(random.nextInt(PIECES.size()));
            switch (random.nextInt(6)) {
                case 0 -> bytes.setCharAt(at, (char) random.nextInt(256));
                case 1 -> bytes.delete(at, at + 1 + random.nextInt(8));
                case 2 -> bytes.insert(at, piece);
                case 3 -> bytes.insert(at, bytes.substring(random.nextInt(at + 1), at));
                default -> bytes.replace(at, at + piece.length(), piece);
            }
        }
        return bytes.toString().getBytes(ISO_8859_1);
    }
}
