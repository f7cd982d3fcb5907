package io.github.wscds.sample;

import io.github.wscds.annotation.WsEntity;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.Size;
import org.jspecify.annotations.Nullable;

/** An item of a tenant's todo list. */
@Entity
public class Todo {

    @Id
    @GeneratedValue
    public @Nullable Long id;

    @NotBlank @Size(max = 200) public String title = "";

    public boolean done;

    @WsEntity.Tenant
    @Nullable String tenant;
}
