from django.urls import path

from messaging.exercises import views

urlpatterns = [
    path("", views.list_exercises, name="exercises"),
    path("new/", views.write_scenario, name="exercise_new"),
    path("of/<int:incident>/", views.adopt, name="exercise_adopt"),
    path("<int:pk>/", views.show_exercise, name="exercise"),
    path("<int:pk>/scenario/", views.write_scenario, name="exercise_edit"),
    path("<int:pk>/cancel/", views.cancel, name="exercise_cancel"),
    path("<int:pk>/evaluation/", views.send_evaluation, name="exercise_evaluate"),
    path("<int:pk>/evaluation.pdf", views.evaluation_pdf, name="exercise_pdf"),
]
