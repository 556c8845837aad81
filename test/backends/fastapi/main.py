import itertools
import os
import secrets
from typing import List, Optional

from fastapi import APIRouter, Depends, FastAPI, File, Form, HTTPException, Query, UploadFile
from fastapi.middleware.cors import CORSMiddleware
from fastapi.responses import StreamingResponse
from fastapi.security import OAuth2PasswordBearer, OAuth2PasswordRequestForm
from pydantic import BaseModel, Field, validator

from listen import listen

app = FastAPI()
app.add_middleware(
    CORSMiddleware,
    allow_origins=os.environ["APP_ORIGINS"].split(),
    allow_methods=["*"],
    allow_headers=["*"],
)


class PetIn(BaseModel):
    name: str = Field(min_length=2)
    age: Optional[int] = Field(None, ge=0)

    @validator("name")
    def refuse_reserved(cls, name):
        if name == "Reserved":
            raise ValueError("is reserved")
        return name


class Pet(PetIn):
    id: int


class Pets(BaseModel):
    data: List[Pet]
    count: int


class Photo(BaseModel):
    id: int
    caption: str
    size: int


class Token(BaseModel):
    access_token: str
    token_type: str = "bearer"


class User(BaseModel):
    username: str


ids = itertools.count(26)
pets = {id: Pet(id=id, name=f"Pet {id}", age=1) for id in range(1, 26)}
photos = []
users_by_token = {}


def signed_in(token: str = Depends(OAuth2PasswordBearer(tokenUrl="/api/token"))):
    if token not in users_by_token:
        raise HTTPException(401, "Not authenticated")
    return users_by_token[token]


@app.post("/api/token", response_model=Token, operation_id="signIn")
def sign_in(form: OAuth2PasswordRequestForm = Depends()):
    if (form.username, form.password) != ("ada", "test-password"):
        raise HTTPException(400, "Wrong name or password")
    token = secrets.token_urlsafe()
    users_by_token[token] = User(username=form.username)
    return Token(access_token=token)


api = APIRouter(prefix="/api", dependencies=[Depends(signed_in)])


@api.get("/users/me", response_model=User)
def read_me(user: User = Depends(signed_in)):
    return user


@api.get("/pets/", response_model=Pets)
def list_pets(skip: int = 0, limit: int = Query(10, le=100), search: Optional[str] = None):
    found = [pet for pet in pets.values() if (search or "") in pet.name]
    return Pets(data=found[skip : skip + limit], count=len(found))


@api.post("/pets/", response_model=Pet, status_code=201)
def create_pet(pet: PetIn):
    return update_pet(next(ids), pet)


@api.get("/pets/{pet_id}", response_model=Pet)
def read_pet(pet_id: int):
    if pet_id not in pets:
        raise HTTPException(404, "No such pet")
    return pets[pet_id]


@api.put("/pets/{pet_id}", response_model=Pet)
def update_pet(pet_id: int, pet: PetIn):
    pets[pet_id] = Pet(id=pet_id, name=pet.name, age=pet.age)
    return pets[pet_id]


@api.delete("/pets/{pet_id}", status_code=204)
def delete_pet(pet_id: int):
    del pets[pet_id]


@api.get("/photos/", response_model=List[Photo])
def list_photos():
    return photos


@api.post("/photos/", response_model=Photo, status_code=201)
async def create_photo(caption: str = Form(...), file: UploadFile = File(...)):
    photos.append(Photo(id=next(ids), caption=caption, size=len(await file.read())))
    return photos[-1]


class Tick(BaseModel):
    count: int


class EventStream(StreamingResponse):
    media_type = "text/event-stream"


EVENTS = ['data: {"count": 1}\n\n', 'data: {"count": 2}\n\n']


# FastAPI lists JSON beside this stream, since JSON is its default response class.
@api.get("/mixed", operation_id="mixed", responses={200: {"content": {"text/event-stream": {}}}})
def mixed():
    return EventStream(iter(EVENTS))


@api.get(
    "/events", operation_id="events", response_class=EventStream, responses={200: {"model": Tick}}
)
def events():
    return EventStream(iter(EVENTS))


app.include_router(api)
listen(app)
