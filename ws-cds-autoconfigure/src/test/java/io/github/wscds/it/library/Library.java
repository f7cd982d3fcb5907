package io.github.wscds.it.library;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonProperty;
import io.github.wscds.WsCall;
import io.github.wscds.WsErrorCode;
import io.github.wscds.WsException;
import io.github.wscds.WsSocket;
import io.github.wscds.annotation.WsEntity;
import io.github.wscds.annotation.WsEvent;
import io.github.wscds.annotation.WsIgnore;
import io.github.wscds.annotation.WsService;
import io.github.wscds.annotation.WsUser;
import io.github.wscds.spi.WsEntityHooks;
import jakarta.persistence.CascadeType;
import jakarta.persistence.Embeddable;
import jakarta.persistence.EmbeddedId;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.IdClass;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import jakarta.persistence.Version;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotBlank;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.springframework.boot.persistence.autoconfigure.EntityScan;
import org.springframework.context.annotation.Import;
import org.springframework.data.jpa.domain.Specification;
import org.springframework.data.jpa.repository.config.EnableJpaRepositories;
import org.springframework.data.repository.CrudRepository;

/** Entities with keys of each kind, hidden fields, and lazy and cyclic associations. */
@WsService
@EntityScan(basePackageClasses = Library.class)
@EnableJpaRepositories(considerNestedRepositories = true)
@Import(Library.NoteHooks.class)
public class Library {

    @WsEvent("Note:created")
    record NoteCreated(@WsUser @WsIgnore String owner, String text) {}

    @WsEvent("Book:lend")
    Book lend(Book book, int copies) {
        book.stock -= copies;
        book.chapters.add(new Chapter(book));
        return book;
    }

    @WsEvent("Book:purge")
    void purge() {}

    @WsEvent("Book:move")
    void move(Book book) {
        book.tenant = "t2";
    }

    @WsEntity(
            path = "library",
            name = "Reviews",
            read = "admin",
            broadcast = WsEntity.Broadcast.NONE,
            sharedByTenants = true)
    interface Reviews extends CrudRepository<Review, Long> {}

    @Entity(name = "Review")
    @JsonIgnoreProperties("author")
    public static class Review {

        @Id
        public Long id;

        public String author = "hidden";

        public Mark mark;

        @ManyToOne(fetch = FetchType.LAZY)
        public Book book;

        @Embeddable
        public record Mark(
                Integer stars,
                String remark,
                @WsEntity.ReadOnly String checked) {}
    }

    @WsEntity(path = "library", read = "user", delete = "admin", maxPageSize = 3)
    interface Books extends CrudRepository<Book, String> {}

    @WsEntity(
            path = "library",
            name = "Shelves",
            broadcast = WsEntity.Broadcast.DATA,
            broadcastAll = true,
            sharedByTenants = true)
    interface Shelves extends CrudRepository<Shelf, Shelf.Place> {}

    @WsEntity(path = "library", broadcast = WsEntity.Broadcast.NONE, sharedByTenants = true)
    interface Loans extends CrudRepository<Loan, Loan.Key> {}

    @WsEntity(path = "library", broadcast = WsEntity.Broadcast.NONE)
    interface Notes extends CrudRepository<Note, Long> {}

    interface Chapters extends CrudRepository<Chapter, Long> {}

    static class NoteHooks implements WsEntityHooks<Note> {

        @Override
        public Specification<Note> restrict(WsSocket socket) {
            return (note, query, builder) ->
                    builder.equal(note.get("owner"), socket.user().getName());
        }

        @Override
        public void before(Change change, Note note, WsCall call) {
            note.owner = note.owner == null ? call.socket().user().getName() : note.owner;
        }

        @Override
        public void after(Change change, Note note, WsCall call) {
            if ("veto".equals(note.text)) {
                throw new WsException(WsErrorCode.FAILED_PRECONDITION, "Vetoed");
            }
        }
    }

    @Entity(name = "Book")
    public static class Book {
        @Id
        public String isbn;

        @NotBlank public String title;

        @Min(0) public int stock;

        @WsEntity.ReadOnly
        public int sold;

        @WsIgnore
        public String secret = "hidden";

        @JsonIgnore
        public String internal;

        @WsEntity.Tenant
        public String tenant;

        @Version
        public Long version;

        @OneToMany(mappedBy = "book", cascade = CascadeType.ALL)
        public List<Chapter> chapters = new ArrayList<>();

        @OneToMany(mappedBy = "book", cascade = CascadeType.ALL)
        @JsonProperty("critique")
        public List<Review> reviews = new ArrayList<>();
    }

    @Entity(name = "Chapter")
    public static class Chapter {
        @Id
        @GeneratedValue
        public Long id;

        @WsIgnore
        public String draft = "hidden";

        @ManyToOne(fetch = FetchType.LAZY)
        public Book book;

        Chapter() {}

        Chapter(Book book) {
            this.book = book;
        }
    }

    @Entity(name = "Shelf")
    public static class Shelf {
        @EmbeddedId
        public Place place;

        public Label label;

        @Embeddable
        public record Place(int room, int line) {}

        @Embeddable
        public static class Label {
            public String text;
            public String colour;
        }
    }

    @Entity(name = "Loan")
    @IdClass(Loan.Key.class)
    public static class Loan {
        @Id
        public String reader;

        @Id
        public LocalDate taken;

        public int days;

        public record Key(String reader, LocalDate taken) {}
    }

    @Entity(name = "Note")
    public static class Note {
        @Id
        @GeneratedValue
        public Long id;

        @WsEntity.Tenant
        public String tenant;

        public String owner;
        public String text;
    }
}
