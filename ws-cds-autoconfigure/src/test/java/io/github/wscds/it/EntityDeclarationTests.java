package io.github.wscds.it;

import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.github.wscds.WsSocket;
import io.github.wscds.annotation.WsEntity;
import io.github.wscds.annotation.WsOutbox;
import io.github.wscds.annotation.WsService;
import io.github.wscds.internal.model.DeclarationException;
import io.github.wscds.it.library.Library;
import io.github.wscds.it.support.App;
import io.github.wscds.it.support.Database;
import io.github.wscds.spi.WsEntityHooks;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.boot.persistence.autoconfigure.EntityScan;
import org.springframework.context.annotation.ComponentScan;
import org.springframework.context.annotation.FilterType;
import org.springframework.core.type.classreading.MetadataReader;
import org.springframework.core.type.classreading.MetadataReaderFactory;
import org.springframework.core.type.filter.TypeFilter;
import org.springframework.data.jpa.domain.Specification;
import org.springframework.data.jpa.repository.config.EnableJpaRepositories;
import org.springframework.data.repository.CrudRepository;

class EntityDeclarationTests {

    static Stream<Arguments> mistakes() {
        return Stream.of(
                arguments(Shared.class, "every tenant's rows", "@WsEntity.Tenant"),
                arguments(Homeless.class, "no service", "/ws/library"),
                arguments(Told.class, "would tell everyone", "broadcast = NONE"));
    }

    @ParameterizedTest
    @MethodSource("mistakes")
    void anUnsafeExposureStopsStartup(Class<?> repository, String problem, String remedy) {
        Only.type = repository;
        assertThatThrownBy(() ->
                        App.with(Only.class).tenants().set(Database.H2.create()).start())
                .isInstanceOf(DeclarationException.class)
                .hasMessageContainingAll(problem, remedy);
    }

    @Test
    void anOutboxWithoutADatabaseStopsStartup() {
        assertThatThrownBy(() -> App.with(Stored.class).start()).hasStackTraceContaining("outbox");
    }

    @WsService(path = "library")
    @EntityScan(basePackageClasses = Library.class)
    @EnableJpaRepositories(
            considerNestedRepositories = true,
            includeFilters = @ComponentScan.Filter(type = FilterType.CUSTOM, classes = Chosen.class))
    static class Only implements WsEntityHooks<Library.Note> {

        static Class<?> type;

        @Override
        public Specification<Library.Note> restrict(WsSocket socket) {
            return (note, query, builder) -> builder.isNotNull(note.get("owner"));
        }
    }

    static class Chosen implements TypeFilter {

        @Override
        public boolean match(MetadataReader reader, MetadataReaderFactory factory) {
            return reader.getClassMetadata().getClassName().equals(Only.type.getName());
        }
    }

    @WsEntity(path = "library")
    interface Shared extends CrudRepository<Library.Shelf, Library.Shelf.Place> {}

    @WsEntity(path = "nowhere")
    interface Homeless extends CrudRepository<Library.Book, String> {}

    @WsEntity(path = "library")
    interface Told extends CrudRepository<Library.Note, Long> {}

    @WsService
    @WsOutbox
    static class Stored {}
}
