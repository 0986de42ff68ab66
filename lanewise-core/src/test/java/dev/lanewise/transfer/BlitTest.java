package dev.lanewise.transfer;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.lanewise.image.Channel;
import dev.lanewise.image.Format;
import dev.lanewise.image.Image;
import dev.lanewise.image.ImageShape;
import dev.lanewise.image.ImageView;
import dev.lanewise.memory.Storage;
import dev.lanewise.report.Location;
import java.util.List;
import org.junit.jupiter.api.Test;

/** With values from the formulas of the specification's "Image Copies With Scaling". */
class BlitTest {
    private static Region row(String format, int... words) {
        return Region.of(
                ImageView.of(Image.over(
                        Storage.of(words), Format.of(format), ImageShape.of(words.length, 1), Location.of("test"))),
                0);
    }

    @Test
    void aMirroredLinearBlitBlendsAndSwapsRedWithBlue() {
        Region target = row("B8G8R8A8_UNORM", 0, 0, 0, 0);
        new Blit(row("R8G8B8A8_UNORM", 0x04000000, 0x040C0880), target, 1, true).run();
        assertArrayEquals(
                new int[] {0x0480080C, 0x04600609, 0x04200203, 0x04000000},
                target.image().storage().toInts());
    }

    @Test
    void srgbIsBlendedAsLinearValues() {
        Region target = row("R8G8B8A8_SRGB", 0);
        new Blit(row("R8G8B8A8_SRGB", 0, 0xFEFFFFFF), target, 0, true).run();
        assertArrayEquals(new int[] {0x7FBCBCBC}, target.image().storage().toInts());
    }

    @Test
    void aBlitOfTheStencilLeavesTheDepth() {
        Region target = row("D24_UNORM_S8_UINT", 0x01000002, 0x03000004);
        new Blit(row("D24_UNORM_S8_UINT", 0x77888888).aspect(Channel.STENCIL), target.aspect(Channel.STENCIL), 0, false)
                .run();
        assertArrayEquals(
                new int[] {0x77000002, 0x77000004}, target.image().storage().toInts());
    }

    @Test
    void magnificationReadsPastTheEdgeOfItsSource() {
        Region whole = row("R32_SFLOAT", 0, 0, 0, 0, 0);
        Region middle = new Region(whole.image(), whole.format(), 0, 2, 0, 0, 1, 1, 1);
        Region reach = new Blit(middle, row("R32_SFLOAT", 0, 0), 0, true).reach();
        assertEquals(List.of(1, 3), List.of(reach.x(), reach.width()));
    }
}
