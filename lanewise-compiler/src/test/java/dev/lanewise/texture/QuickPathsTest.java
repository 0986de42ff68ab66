package dev.lanewise.texture;

import dev.lanewise.image.CombinedImageSampler;
import dev.lanewise.image.Format;
import dev.lanewise.image.Image;
import dev.lanewise.image.ImageShape;
import dev.lanewise.image.ImageView;
import dev.lanewise.image.Sampler;
import dev.lanewise.image.Sampler.AddressMode;
import dev.lanewise.image.Sampler.Filter;
import dev.lanewise.report.Location;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The paths for common cases give what the general ones give, on random images and samplers. */
class QuickPathsTest {
    private static final int SAMPLERS = 24;

    /** An array of one layer is filtered, and a level that differs between lanes is fetched, the general way. */
    private static final String BODY = """
            float filtered = 0, fetched = 0;
            for (int n = 0; n < 24 * 20; n++) {
              vec3 place = sin(vec3(1.7, 2.9, 4.3) * (4 * n + id)) * 2.5;
              vec4 quick = textureLodOffset(plain[n / 20], place.xy, place.z, ivec2(1, -2));
              vec4 general = textureLodOffset(layered[n / 20], vec3(place.xy, 0), place.z, ivec2(1, -2));
              filtered += float(!(distance(quick, general) < 1e-5));
              ivec2 texel = ivec2(3 * place.xy);
              fetched += float(texelFetch(plain[0], texel, 0) != texelFetch(plain[0], texel, int(place.z > 9)));
            }
            putEach(filtered + fetched)
            """;

    @ParameterizedTest
    @ValueSource(strings = {"R8G8B8A8_UNORM", "B8G8R8A8_UNORM", "R32G32_SFLOAT", "R32G32B32A32_SFLOAT", "R8G8B8_SRGB"})
    void agree(String name) {
        Random random = new Random(7);
        Format format = Format.of(name);
        Image image = Image.create(format, ImageShape.of(7, 4).withLevels(3), Location.of("test"));
        for (int at = 0; at < image.storage().size(); at += format.bytes()) {
            float[] rgba = {random.nextFloat(), random.nextFloat(), random.nextFloat(), random.nextFloat()};
            format.write(image.storage(), at, rgba);
        }
        CombinedImageSampler[] textures = new CombinedImageSampler[SAMPLERS];
        for (int n = 0; n < SAMPLERS; n++) {
            Sampler sampler = Sampler.NEAREST
                    .withFilters(
                            any(random, Filter.values()), any(random, Filter.values()), any(random, Filter.values()))
                    .withAddressModes(
                            any(random, AddressMode.values()), any(random, AddressMode.values()), AddressMode.REPEAT);
            textures[n] = new CombinedImageSampler(ImageView.of(image), sampler);
        }
        new Probe()
                .with("uniform sampler2D plain[24]", textures)
                .with("uniform sampler2DArray layered[24]", textures)
                .expect(BODY, 0, 0, 0, 0);
    }

    private static <T> T any(Random random, T[] choices) {
        return choices[random.nextInt(choices.length)];
    }
}
